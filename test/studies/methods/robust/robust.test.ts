import { expect } from 'chai';
import { InputError, runStudy, summarizeStudy } from '../../../../index.js';
import { benchmark } from '../reliability/problems.js';
import { expectRelative, rejection, STANDARD_NORMAL } from '../../support.js';
import { design } from './problems.js';

describe('design under scatter', () => {
  it("finds Youn and Choi's optimum, and checks it by sampling", async () => {
    const [{ plan, optimum, at }] = benchmark('reliable-design');
    const result = await runStudy({ ...plan, study: { ...plan.study, check_samples: 4000 } });
    expect(result.status).to.equal('converged');
    expectRelative(result.best.objective, optimum, 1e-4);
    expectRelative(result.best.variables.d1, at[0], 1e-3);
    expect(result.active_constraints).to.eql(plan.study.constraints.slice(0, 2));
    expect(result.scatter.statistics[0].checked).to.be.closeTo(2.97, 0.03);
    expect(summarizeStudy(result)).to.include('confirms').and.include('beta(g1 <= 0)');
  });

  it('takes means, and values at the means beside them', async () => {
    const free = await design({ minimize: 'mean(f)' });
    expectRelative(free.best.variables.d, 2 / 1.01, 1e-3);
    expectRelative(free.best.responses.g, 2 / 1.01 - 1, 1e-3);
    const bound = await design({ maximize: '-mean(f)', constraints: ['g + 2 * std(x) >= 2'] });
    expectRelative(bound.best.variables.d, 2.5, 1e-4);
    expectRelative(bound.best.objective, -0.3125, 1e-3);
  });

  it('takes a limit on pf, and reports its margin as a probability', async () => {
    const result = await design({
      minimize: 'd',
      constraints: ['pf(g <= 0) <= 0.00135', 'pf(x > 2) <= 0.5'],
      check_samples: 2000,
    });
    expectRelative(result.best.variables.d, 1 / 0.7, 1e-3);
    expect(result.constraints[1].margin).to.be.closeTo(0.5, 1e-3);
  });

  it('does not count twice what two criteria share', async () => {
    const { best } = await runStudy({
      variables: { d: { lower: 0, upper: 5 }, x: STANDARD_NORMAL, y: STANDARD_NORMAL },
      study: {
        type: 'optimize',
        minimize: 'd',
        constraints: ['beta(x > d or 0.96 * x + 0.28 * y > d) >= 3'],
        check_samples: 2000,
      },
    });
    // By quadrature of the bivariate normal density. The sum of the two probabilities would give 3.205.
    expect(best.variables.d).to.be.closeTo(3.095, 0.02);
  });

  it('corrects FORM where sampling shows it wrong', async () => {
    // FORM sees only a, and would take d = 12.
    const result = await runStudy({
      variables: {
        d: { lower: 5, upper: 30 },
        a: STANDARD_NORMAL,
        b: STANDARD_NORMAL,
        c: STANDARD_NORMAL,
        e: STANDARD_NORMAL,
      },
      study: {
        type: 'optimize',
        minimize: 'd',
        constraints: ['beta(a + 0.1 * (b^2 + c^2 + e^2) > d / 4) >= 3'],
        check_samples: 4000,
      },
    });
    expect(result.status).to.equal('converged');
    expect(result.scatter.statistics[0].checked).to.be.within(2.87, 3.3);
    expect(result.best.variables.d).to.be.above(13);
  });

  it('says when no design is reliable enough', async () => {
    const result = await design({ minimize: 'd', constraints: ['beta(g <= 0) >= 8'], check_samples: 500 });
    expect(result.status).to.equal('infeasible');
    expect(result.best.feasible).to.be.false;
  });

  it('refuses statistics that make no sense', async () => {
    const mistakes = {
      'mean(std(f))': 'inside another',
      'pf(f)': 'not a comparison',
      'mean(f, g)': 'one argument',
      'mean(h)': 'nothing is named h',
    };
    for (const [minimize, message] of Object.entries(mistakes)) {
      expect(await rejection(design({ minimize })))
        .to.be.instanceOf(InputError)
        .with.property('message')
        .that.includes(message);
    }
    expect((await rejection(design({ minimize: 'f', approach: 'form' }))).message).to.include(
      'only a goal with mean()',
    );
  });
});
