import { expect } from 'chai';
import { blankShape } from '../../../src/model/sheet-state.js';
import { Equations } from '../../../solvers/flow/equations.js';
import { DOFS, Tangent, createKernel } from '../../../solvers/flow/kernel.js';
import { correctionFor } from '../../../solvers/flow/residual.js';
import { TangentMatrix } from '../../../solvers/flow/tangent-matrix.js';
import { gridMesh, rectangle, seededRandom } from '../../support/meshes.js';
import { ModelBuilder, RX, RY, RZ, X, Y, Z, everywhere, steel } from '../../support/models.js';
import { plane } from './problems.js';

/** Differences the forces along a direction, solves for them with the tangent, and compares with the direction. */
function tangentError({ model }, speed) {
  const kernel = createKernel();
  const equations = new Equations(kernel, new TangentMatrix(kernel, model), model, blankShape(model));
  equations.beginStage(0);
  equations.beginStep(0, 1e-6);
  const random = seededRandom(5);
  const [velocities, direction] = [0, 1].map(() =>
    equations.weights.map((weight) => weight && speed * (random() - 0.5)),
  );
  const forcesAt = (share) => {
    equations.evaluate(velocities.map((value, k) => value + share * direction[k]));
    return equations.forces.slice();
  };
  const [behind, ahead] = [forcesAt(-1e-5), forcesAt(1e-5)];
  // The dual variables reach the primal ones within a few linearisations at one place.
  for (let k = 0; k < 3; k++) equations.linearise(velocities, Tangent.advance, 1, 0);
  equations.matrix.constrain(equations.weights, () => 0);
  expect(equations.matrix.factor()).to.equal(true);
  const found = ahead.map((force, k) => (behind[k] - force) / 2e-5);
  correctionFor(equations, found, found);
  const error = Math.max(
    ...found.map((value, k) => Math.abs(value - direction[k]) / (k % DOFS < 3 ? speed : Infinity)),
  );
  kernel.release();
  return error;
}

describe("Flow's tangent, in a short step, agrees with differences", () => {
  const viscosity = { type: 'perzyna', fluidity: 0.5, exponent: 0.6 };
  const saddle = gridMesh(3, 3, (u, v) => [6 * u, 5 * v, 2 * u * v], { jitter: 0.2, crossed: true });
  for (const [regime, minStrainRate] of [
    ['in full flow', 1e-4],
    ['around the least strain rate', 0.4],
    ['far below it', 30],
  ]) {
    it(`for a curved shell ${regime}`, () => {
      // The tangent takes the viscosity of the edges' shear as constant, which in so brief a stage it is.
      const builder = new ModelBuilder({ mesh: saddle, material: steel({ viscosity, minStrainRate }) }).stage(1e-4);
      expect(
        tangentError(
          builder.fix((x) => x === 0, X, Y, Z, RX, RY, RZ),
          1,
        ),
      ).to.be.below(1e-3);
    });
  }

  for (const regularization of ['linear', 'tanh']) {
    it(`for a membrane with ${regularization} friction, sliding and not`, () => {
      const sheet = { mesh: rectangle(6, 5, 3, 3, { jitter: 0.2 }), material: steel({ viscosity }), kind: 'membrane' };
      const builder = new ModelBuilder(sheet, { die: plane(-0.3) }).stage(1).fix(everywhere, Z);
      builder.contact('die');
      builder.current.contact.pairs[0].friction = { coefficient: 0.3, regularization, penalty: 12000 };
      expect(tangentError(builder, 0.5)).to.be.below(1e-3);
    });
  }
});
