import { expect } from 'chai';
import { expectRelative } from '../../support.js';
import { design } from './problems.js';

for (const approach of ['sampling', 'margins', 'dual-surfaces', 'surrogate', 'form']) {
  describe(`design under scatter by ${approach}`, function () {
    this.timeout(300_000);
    const study = {
      approach,
      samples: 1024,
      check_samples: 2000,
      minimize: 'mean(x) + std(x)',
      constraints: ['beta(g <= 0) >= 2'],
    };

    it('finds the optimum, and repeats for a seed', async () => {
      const result = await design(study);
      expect(result.status).to.equal('converged');
      expectRelative(result.best.variables.d, 1.25, 0.01);
      expectRelative(result.best.objective, 1.375, 0.01);
      expect(await design(study)).to.eql(result);
    });

    it('keeps to a budget', async () => {
      const result = await design({ ...study, samples: 8, max_evaluations: 120 });
      expect(result.evaluations).to.be.at.most(120);
      if (result.status === 'converged') expectRelative(result.best.variables.d, 1.25, 0.08);
    });
  });
}
