import { expect } from 'chai';
import { runStudy, summarizeStudy } from '../../../../index.js';
import { normalCdf } from '../../../../src/maths/standard-normal.js';
import { expectRelative, STANDARD_NORMAL } from '../../support.js';
import { reliability, solved } from './problems.js';

describe('FORM and SORM', () => {
  it('find the design point of correlated lognormal variables exactly', async () => {
    const {
      pf,
      truth,
      design_points: [point],
    } = await solved('corr-lognormal', { method: 'form' });
    expectRelative(pf, truth, 1e-3);
    expectRelative(point.variables.R, point.variables.S, 1e-4);
    // The margin is log R - log S, and each term's share is its variance.
    expect(point.importance.S).to.be.closeTo(Math.log(2) / Math.log(2 * 1.09), 1e-3);
    expect(point.on_limit_state).to.be.true;
  });

  it('find all four design points where the means have no slope', async () => {
    const { design_points: points, pf } = await reliability('(x * y)^2 >= 12.5^2', { method: 'form' });
    expect(points.map(({ beta }) => beta.toFixed(3))).to.eql(['5.000', '5.000', '5.000', '5.000']);
    expectRelative(pf, 4 * normalCdf(-5), 0.01);
  });

  it('take criteria in different units together', async () => {
    const [first, second] = [normalCdf(-2), normalCdf(-1)];
    expectRelative(
      (await reliability('1000 * x > 2000 or y > 1', { method: 'form' })).pf,
      first + second - first * second,
      0.01,
    );
    expectRelative((await reliability('1000 * x > 2000 and y > 1', { method: 'form' })).pf, first * second, 0.03);
  });

  it('give a negative beta where the median part fails', async () => {
    const result = await reliability('x < 1', { method: 'form' });
    expect(result.beta).to.be.closeTo(-1, 1e-4);
    expect(result.design_points[0].beta).to.be.closeTo(-1, 1e-4);
  });

  it('measure a curvature', async () => {
    const result = await solved('RP22', { method: 'sorm' });
    expect(result.design_points[0].curvatures[0]).to.be.closeTo(0.4, 1e-3);
    expectRelative(result.pf, result.truth, 0.02);
    expectRelative(result.pf_form, normalCdf(-2.5), 1e-4);
  });

  it('say when they are far off', async () => {
    for (const name of ['RP31', 'RP54']) {
      for (const method of ['form', 'sorm']) {
        const result = await solved(name, { method });
        expect(result.status, `${method} on ${name}`).to.equal('not_converged');
        expect(summarizeStudy(result)).to.include('Not to be relied on');
      }
    }
    expect((await solved('RP22', { method: 'form' })).warnings.join()).to.include('too high by a factor of 1.5');
  });

  it('do not call a point converged that is off the limit state', async () => {
    expect(
      (await reliability('exp(-x) + 0.1 + y^2 < 0', { method: 'form', max_evaluations: 5000 })).status,
    ).not.to.equal('converged');
  });
});

describe('mean-value', () => {
  it('gives the mean of a linear margin over its standard deviation', async () => {
    expect((await solved('corr-lognormal', { method: 'mean-value' })).beta).to.be.closeTo(
      9 / Math.sqrt(9 + 1 - 3),
      1e-4,
    );
  });
});

describe('sampling for rare failures', () => {
  const CASES = {
    importance: ['RP35', 'RP75', 'RP111', 'four-branch', 'saddle'],
    'adaptive-importance': ['RP111', 'RP54', 'sphere'],
    subset: ['four-branch'],
    'active-learning': ['RP8', 'RP75', 'four-branch'],
    auto: ['R-S', 'RP22'],
  };
  for (const [method, names] of Object.entries(CASES)) {
    it(`is right by ${method} on ${names.join(', ')}`, async () => {
      for (const name of names) {
        const result = await solved(name, { method });
        expect(result.status, name).to.equal('converged');
        expect(result.cov, name).to.be.at.most(0.05);
        expectRelative(result.pf, result.truth, 0.15);
        expect(result.convergence.at(-1).pf).to.equal(result.pf);
        if (method === 'active-learning') expect(result.evaluations).to.be.at.most(100);
      }
    });
  }

  it('tells a strict comparison from a loose one on a plateau', async () => {
    expectRelative((await reliability('floor(x) > 1', { method: 'subset' })).pf, normalCdf(-2), 0.15);
    expectRelative((await reliability('floor(x) >= 1', { method: 'subset' })).pf, normalCdf(-1), 0.15);
  });

  it('learns through noise, and counts the failures that it causes', async () => {
    // The sine of so large a number is noise to any surrogate. Its variance is a half.
    const result = await reliability('x + 0.1 * sin(1e7 * (x + y)) > 3', { method: 'active-learning' });
    expect(result.status).to.equal('converged');
    expect(result.surrogate.noise[0]).to.be.closeTo(0.0707, 0.025);
    expect(normalCdf(-3 / Math.sqrt(1.005))).to.be.within(result.interval[0], result.interval[1]);
  });
});

describe('auto', () => {
  it('chooses by cost, budget and dimension, and says why', async () => {
    expect(await reliability('x > 1')).to.include({ method: 'monte-carlo' });
    expect(await reliability('x > 4', { samples: 10 })).to.include({ method: 'monte-carlo', evaluations: 10 });
    expect((await reliability('x > 4')).method_check).to.include('agrees');
    const small = await reliability('x > 4', { max_evaluations: 200 });
    expect(small).to.include({ method: 'active-learning', status: 'converged' });
    expect(summarizeStudy(small)).to.include('Why: The budget is small');
    const names = Array.from({ length: 36 }, (_, k) => `x${k}`);
    const many = await runStudy({
      variables: Object.fromEntries(names.map((name) => [name, STANDARD_NORMAL])),
      study: { type: 'reliability', failure: `${names.join(' + ')} > 18`, max_evaluations: 4000 },
    });
    expect(many).to.include({ method: 'importance', status: 'converged' });
    expectRelative(many.pf, normalCdf(-3), 0.15);
  });
});
