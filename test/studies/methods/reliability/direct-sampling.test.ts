import { expect } from 'chai';
import { RunError, runStudy, summarizeStudy } from '../../../../index.js';
import { binomialInterval } from '../../../../src/maths/intervals.js';
import { expectRelative, rejection, STANDARD_NORMAL } from '../../support.js';

const reliability = (failure, study = {}, responses = {}) =>
  runStudy({
    variables: { x: STANDARD_NORMAL, y: STANDARD_NORMAL },
    responses,
    study: { type: 'reliability', method: 'monte-carlo', failure, ...study },
  });

const BEYOND_TWO_SIGMA = { failure: '(x + y) / sqrt(2) >= 2', pf: 0.0227501 };

describe('plain sampling', () => {
  it('has the interval of Clopper and Pearson', () => {
    const [low, high] = binomialInterval(3, 20);
    expect([low.toFixed(5), high.toFixed(5)]).to.eql(['0.03207', '0.37893']);
    expectRelative(binomialInterval(0, 1e8)[1], -Math.log(0.025) / 1e8, 1e-6);
    expectRelative(binomialInterval(5, 5)[0], 0.025 ** (1 / 5), 1e-12);
  });

  for (const method of ['monte-carlo', 'lhs']) {
    it(`stops ${method} at target_cov, with an interval that covers the truth`, async () => {
      let covered = 0;
      for (let seed = 0; seed < 60; seed++) {
        const result = await reliability(BEYOND_TWO_SIGMA.failure, { method, seed, target_cov: 0.1 });
        expect(result.status).to.equal('converged');
        expect(result.cov).to.be.within(0.09, 0.1);
        if (result.interval[0] < BEYOND_TWO_SIGMA.pf && BEYOND_TWO_SIGMA.pf < result.interval[1]) covered++;
      }
      expect(covered).to.be.at.least(54);
    });
  }

  it('matches the closed form for correlated lognormal variables', async () => {
    const [logR, logS, shared] = [Math.log1p(0.09), Math.log1p(1), Math.log1p(0.5 * 0.3)];
    const beta = (Math.log(4) - logR / 2 + logS / 2) / Math.sqrt(logR + logS - 2 * shared);
    const result = await runStudy({
      variables: {
        R: { distribution: 'lognormal', mean: 4, cov: 0.3 },
        S: { distribution: 'lognormal', mean: 1, cov: 1 },
      },
      correlations: [['R', 'S', 0.5]],
      study: { type: 'reliability', failure: 'R <= S', samples: 500_000 },
    });
    expect(result.beta).to.be.closeTo(beta, 0.02);
    expect(result).to.include({ method: 'monte-carlo', status: 'completed', evaluations: 500_000 });
  });

  it('is honest when nothing fails', async () => {
    const result = await reliability('x + y > 50', { samples: 100 });
    expect(result).to.include({ pf: 0, beta: null, cov: null });
    expectRelative(result.interval[1], 1 - 0.025 ** (1 / 100), 1e-10);
    expect(result.beta_interval[0]).to.be.closeTo(1.796, 0.001);
    expect(summarizeStudy(result)).to.include('below 3.6 %');
    expect(JSON.parse(JSON.stringify(result)).beta_interval).to.eql(result.beta_interval);
  });

  it('counts failed evaluations as failures, and gives pf both ways', async () => {
    const result = await reliability('root > 0 and y > 0', { samples: 40_000 }, { root: 'sqrt(x)' });
    expect(result.pf).to.be.closeTo(0.75, 0.01);
    expect(result.pf_excluding_failed).to.be.closeTo(0.5, 0.015);
    expectRelative(result.failed_evaluations, 20_000, 0.02);
  });

  it('says when the budget or the samples end before the target', async () => {
    const study = { target_cov: 0.01 };
    const short = await reliability(BEYOND_TWO_SIGMA.failure, { ...study, max_evaluations: 1000 });
    expect(short).to.include({ status: 'max_evaluations', evaluations: 1000 });
    expect(short.warnings.join()).to.include('raise max_evaluations');
    expect(await reliability(BEYOND_TWO_SIGMA.failure, { ...study, samples: 1000 })).to.include({
      status: 'not_converged',
      pf: short.pf,
    });
  });

  it('repeats for a seed, and differs for another', async () => {
    const run = (seed) => reliability('sum > 1', { samples: 20_000, seed }, { sum: 'x + y' });
    const first = await run(0);
    expect(await run(0)).to.eql(first);
    expect((await run(1)).pf).not.to.equal(first.pf);
    expectRelative(first.statistics.sum.std, Math.SQRT2, 0.02);
  });

  it('stops when nothing can be evaluated', async () => {
    const error = await rejection(reliability('log(-1 - x^2) > y', { samples: 1e9 }));
    expect(error).to.be.instanceOf(RunError).with.property('message').that.includes('not a number');
  });
});
