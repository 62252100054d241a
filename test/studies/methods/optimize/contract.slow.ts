import { expect } from 'chai';
import { METHODS } from '../../../../studies/methods/optimize/strategy.js';
import { optimize } from './problems.js';

for (const method of Object.keys(METHODS)) {
  describe(`the optimizer ${method}`, () => {
    // A disc where the objective has no value lies between the start and the optimum.
    const study = {
      method,
      minimize: '(x - 4)^2 + (y - 4)^2 + 0 * sqrt((x + 0.8)^2 + (y - 2.4)^2 - 6.5)',
      constraints: ['x + y <= 6'],
    };

    it('gets round failed designs, and ends inside its constraint', async () => {
      const budget = { max_evaluations: method === 'bayesian' ? 50 : 3000, tolerance: 1e-6 };
      const { best, active_constraints, failed_evaluations } = await optimize({ ...study, ...budget });
      expect(best.objective).to.be.closeTo(2, method === 'bayesian' ? 0.05 : 2e-3);
      expect(best.variables.x + best.variables.y).to.be.at.most(6 + 1e-10);
      expect(failed_evaluations).to.be.above(0);
      if (method !== 'bayesian') expect(active_constraints).to.deep.equal(['x + y <= 6']);
    });

    it('repeats itself, and keeps to a small budget', async () => {
      const [first, second] = [
        await optimize({ ...study, max_evaluations: 11 }),
        await optimize({ ...study, max_evaluations: 11 }),
      ];
      expect(first).to.deep.equal(second);
      expect(first.evaluations).to.be.within(8, 11);
      expect(first.status).to.equal('descend' in METHODS[method] ? 'max_evaluations' : 'completed');
    });
  });
}
