import { expect } from 'chai';
import { blankShape } from '../../../src/model/sheet-state.js';
import { Equations } from '../../../solvers/flow/equations.js';
import { DOFS, createKernel } from '../../../solvers/flow/kernel.js';
import { PerturbedRuns } from '../../../solvers/flow/perturbed-runs.js';
import { correctionFor } from '../../../solvers/flow/residual.js';
import { StepSolver } from '../../../solvers/flow/step-solver.js';
import { Jacobian, TangentMatrix } from '../../../solvers/flow/tangent-matrix.js';
import { weightedNorm } from '../../../src/maths/long-vectors.js';
import { buildModel, readDeck } from '../../../index.js';
import { seededRandom } from '../../support/meshes.js';
import { smallCup } from '../../support/small-cup.js';

describe("Flow's Jacobian", () => {
  const criteria = [
    { type: 'hill48', r0: 1.8, r45: 1.5, r90: 2.3 },
    { type: 'barlat-lian', a: 1.17, b: 0.95, h: 1.05, m: 8 },
  ];
  for (const criterion of criteria) {
    it(`agrees with central differences in a long step of a held cup of ${criterion.type}`, () => {
      const { model } = buildModel(readDeck(smallCup('flow')), 'flow');
      model.sheet.parts[0].material.criterion = criterion;
      const kernel = createKernel();
      const equations = new Equations(kernel, new TangentMatrix(kernel, model), model, blankShape(model));
      const goal = { share: 0.1, extraIterations: 3 };
      const solver = new StepSolver(equations, new PerturbedRuns(kernel, equations, []), goal);
      equations.beginStage(0);
      for (let step = 0; step < 12; step++) {
        if (step > 0) solver.commit();
        expect(solver.solve(step / 24, (step + 1) / 24, 2)).to.have.property('iterations');
      }
      const { weights } = equations;
      const matrix = new Jacobian(kernel, equations.matrix);
      equations.differentiate(matrix);
      matrix.constrain(weights, () => 0);
      expect(matrix.factor()).to.equal(true);

      const random = seededRandom(5);
      const velocities = equations.velocities.slice();
      const speed = (1e-8 * weightedNorm(velocities, weights)) / Math.sqrt(weights.length / DOFS);
      const change = weights.map((weight) => weight && (speed * (random() - 0.5)) / weight);
      const [behind, ahead] = [-1, 1].map((sign) => {
        equations.evaluate(velocities.map((value, k) => value + sign * change[k]));
        return equations.forces.slice();
      });
      const found = ahead.map((force, k) => (behind[k] - force) / 2);
      correctionFor({ matrix, weights }, found, found);
      const error = found.map((value, k) => value - change[k]);
      // The tolerance of a sensitivity's step, which one solve must meet.
      expect(weightedNorm(error, weights) / weightedNorm(change, weights)).to.be.below(1e-2);
      kernel.release();
    });
  }
});
