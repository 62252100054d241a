import { expect } from 'chai';
import { benchmark, BENCHMARKS, fromCorner, optimize, solveBenchmark } from './problems.js';

describe('the default optimizer', () => {
  it("solves the local benchmarks with no more evaluations than NLopt's own SLSQP", async () => {
    let spare = 0;
    for (const each of BENCHMARKS.filter(({ kind }) => kind === 'local')) {
      const { status, best, evaluations } = await solveBenchmark(each);
      expect([status, best.feasible], each.name).to.deep.equal(['converged', true]);
      expect(best.objective, each.name).to.be.closeTo(each.optimum, 1e-5 * Math.max(1, Math.abs(each.optimum)));
      spare += each.nlopt_slsqp_evaluations - evaluations;
    }
    expect(spare).to.be.at.least(0);
  });
});

describe('the global optimizers', () => {
  for (const method of ['random-search', 'annealing', 'differential-evolution']) {
    it(`find Hartmann's least value from a corner by ${method}, before any polish`, async () => {
      const hartmann = fromCorner(benchmark('hartmann6'));
      const { best } = await solveBenchmark(hartmann, { method, polish: false });
      expect(best.objective).to.be.closeTo(hartmann.optimum, 0.01);
    });
  }

  it("find Branin's least value in 50 evaluations by bayesian", async () => {
    const branin = fromCorner(benchmark('branin'));
    const { best, evaluations } = await solveBenchmark(branin, { method: 'bayesian', max_evaluations: 50 });
    expect(best.objective).to.be.closeTo(branin.optimum, 0.01);
    expect(evaluations).to.equal(50);
  });

  it('draw other designs for another seed', async () => {
    const study = { method: 'annealing', minimize: 'x^2 + y^2', max_evaluations: 20 };
    const [first, second] = [await optimize({ ...study, seed: 0 }), await optimize({ ...study, seed: 1 })];
    expect(first.best.objective).to.not.equal(second.best.objective);
  });
});
