// What every reliability method promises, whatever its mathematics.
import { expect } from 'chai';
import { summarizeStudy } from '../../../../index.js';
import { normalCdf } from '../../../../src/maths/standard-normal.js';
import { expectRelative } from '../../support.js';
import { reliability } from './problems.js';

const SAMPLING = ['auto', 'monte-carlo', 'lhs', 'importance', 'adaptive-importance', 'subset', 'active-learning'];
const METHODS = [...SAMPLING, 'mean-value', 'form', 'sorm'];
const PLANE = { failure: '(x + y) / sqrt(2) >= 2', pf: normalCdf(-2) };

for (const method of METHODS) {
  describe(`the reliability method ${method}`, () => {
    const study = { method, target_cov: 0.1 };

    it('is right on a plane, and repeats for a seed', async () => {
      const result = await reliability(PLANE.failure, { ...study, seed: 0 });
      expect(result.status).to.be.oneOf(['converged', 'completed']);
      expectRelative(result.pf, PLANE.pf, 0.3);
      expect(summarizeStudy(result))
        .to.include('About 2')
        .and.not.match(/NaN|undefined/);
      expect(await reliability(PLANE.failure, { ...study, seed: 0 })).to.eql(result);
    });

    it('keeps to any budget, and says that it ran out', async () => {
      for (const budget of [1, 5, 7, 13, 25, 45]) {
        const result = await reliability('x * y + x^2 / 4 + sin(3 * y) + x > 6', {
          method,
          target_cov: 0.001,
          max_evaluations: budget,
        });
        expect(result.evaluations).to.be.at.most(budget);
        expect(result.pf).to.be.within(0, 1);
        if (SAMPLING.includes(method) || budget < 6) {
          expect(result.status, `at ${budget}`).to.equal('max_evaluations');
          expect(result.interval[0]).to.be.at.most(result.pf);
          expect(result.interval[1]).to.be.at.least(result.pf).and.above(0);
          expect(result.warnings.join()).to.include('max_evaluations');
        }
      }
    });

    if (!SAMPLING.includes(method)) return;

    it('counts failed evaluations as failures, and gives pf both ways', async () => {
      const result = await reliability(
        'x + 0 * root >= 2',
        { method, max_evaluations: method === 'active-learning' ? 80 : 1e5 },
        { root: 'sqrt(2 - y)' },
      );
      expect(result.failed_evaluations).to.be.above(0);
      expectRelative(result.pf, 2 * PLANE.pf - PLANE.pf ** 2, 0.25);
      expectRelative(result.pf_excluding_failed, PLANE.pf, 0.25);
    });

    it('claims nothing where failure is impossible', async () => {
      const result = await reliability('sin(x) + sin(y) > 3', {
        method,
        max_evaluations: method === 'active-learning' ? 40 : 2e4,
      });
      expect(result.status).not.to.equal('converged');
      expect(result.pf).to.be.below(1e-4);
    });
  });
}
