import { expect } from 'chai';
import { solve } from '../../../solvers/solve.js';
import { expectWithin } from '../../support/assertions.js';
import { boundaryNodes, gridMesh, near, nodesWhere, rectangle } from '../../support/meshes.js';
import {
  ModelBuilder,
  RX,
  RY,
  X,
  Y,
  Z,
  curve,
  displacementOf,
  elastic,
  everywhere,
  lastFrame,
  smoothStroke,
  sumOver,
} from '../../support/models.js';

const largestOf = (values) => Math.max(...values.map(Math.abs));

describe('the BST element', () => {
  for (const kind of ['shell', 'membrane']) {
    it(`passes the membrane patch test on an irregular ${kind} mesh`, async () => {
      const mesh = rectangle(10, 8, 4, 4, { jitter: 0.35, crossed: true });
      const [rim, stroke] = [boundaryNodes(mesh), smoothStroke(0, 0.05)];
      const [exx, eyy, gxy] = [2e-6, -1e-6, 3e-6];
      const builder = new ModelBuilder({ mesh, kind, material: elastic() }).stage(1).fix(everywhere, Z);
      builder.velocity(rim, X, (x, y) => exx * x + gxy * y, stroke).velocity(rim, Y, (x, y) => eyy * y, stroke);
      const { membraneForces } = lastFrame(await solve(builder.model, { precision: 'double' }));
      const modulus = 200000 / (1 - 0.3 ** 2);
      const expected = [modulus * (exx + 0.3 * eyy), modulus * (eyy + 0.3 * exx), (200000 / 2.6) * gxy];
      membraneForces.forEach((force, k) => expectWithin(force, expected[k % 3], 1e-3));
    });
  }

  for (const pattern of [{ crossed: true }, { jitter: 0.3 }, { jitter: 0.3, crossed: true }]) {
    it(`passes the bending patch test on a mesh with ${JSON.stringify(pattern)}`, async () => {
      const mesh = rectangle(12, 12, 12, 12, pattern);
      const [kxx, kyy, kxy] = [2e-6, -1e-6, 1.5e-6];
      const deflection = (x, y) => -(kxx * x * x + kyy * y * y) / 2 - kxy * x * y;
      // An element's moments reach three rings of neighbours, so the prescribed border is that wide.
      const depthOf = (node) =>
        Math.min(node % 13, 12 - (node % 13), Math.floor(node / 13), 12 - Math.floor(node / 13));
      const nodes = nodesWhere(mesh, everywhere);
      const builder = new ModelBuilder({ mesh, material: elastic() }).stage(1).fix(everywhere, X, Y);
      builder.velocity(
        nodes.filter((node) => depthOf(node) < 4),
        Z,
        deflection,
        smoothStroke(0, 0.02),
      );
      const result = await solve(builder.model, { precision: 'double' });
      const rigidity = 200000 / (12 * (1 - 0.3 ** 2));
      const expected = [kxx + 0.3 * kyy, kyy + 0.3 * kxx, 0.7 * kxy].map((curvature) => rigidity * curvature);
      lastFrame(result).bendingMoments.forEach((moment, k) => {
        const corners = mesh.triangles.subarray(k - (k % 3), k - (k % 3) + 3);
        if (corners.every((node) => depthOf(node) >= 3)) expectWithin(moment, expected[k % 3], 2e-3);
      });
      expectWithin(displacementOf(result, 84, Z), deflection(...mesh.coordinates.subarray(3 * 84)), 1e-3);
    });
  }

  it('converges on a simply supported plate, on regular and irregular meshes', async () => {
    // Timoshenko: w = 0.00406235 p a^4 / D at the centre.
    const exact = (0.00406235 * 1e-4 * 40 ** 4 * 12 * (1 - 0.3 ** 2)) / 200000;
    const errorOn = async (n, options) => {
      const builder = new ModelBuilder({ mesh: rectangle(20, 20, n, n, options), material: elastic() }).stage(1);
      builder
        .fix((x) => x === 0, X)
        .fix((x, y) => y === 0, Y)
        .fix((x, y) => near(x, 20) || near(y, 20), Z);
      return Math.abs(displacementOf(await solve(builder.pressure(1e-4).model), 0, Z) / exact - 1);
    };
    for (const pattern of [{}, { crossed: true }, { jitter: 0.2 }]) {
      const [coarse, fine] = [await errorOn(6, pattern), await errorOn(12, pattern)];
      expect(fine).to.be.below(0.01);
      expect(Math.log2(coarse / fine)).to.be.above(1.8);
    }
  });

  it('keeps the slope at an edge whose rotation is fixed', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(20, 20, 16, 16), material: elastic() }).stage(1).pressure(1e-4);
    builder
      .fix((x) => x === 0, X)
      .fix((x, y) => y === 0, Y)
      .fix((x) => near(x, 20), Z, RY)
      .fix((x, y) => near(y, 20), Z, RX);
    const exact = (0.00126532 * 1e-4 * 40 ** 4 * 12 * (1 - 0.3 ** 2)) / 200000;
    expectWithin(displacementOf(await solve(builder.model), 0, Z), exact, 0.025);
  });

  it('lets free edges curl, so that a narrow strip bends as a beam and not as a plate', async () => {
    const mesh = rectangle(40, 2, 20, 2);
    const builder = new ModelBuilder({ mesh, material: elastic({ poisson: 0.45 }) }).stage(1);
    builder
      .fix((x) => x === 0 || near(x, 40), Z)
      .fix([0], X, Y)
      .fix([20], Y)
      .force((x) => near(x, 20), Z, 0.01 / 3);
    const result = await solve(builder.model);
    expectWithin(displacementOf(result, 31, Z), (0.01 * 40 ** 3) / (48 * 200000 * (2 / 12)), 0.03);
    expectWithin(sumOver(lastFrame(result).reactions, nodesWhere(mesh, everywhere), Z), -0.01, 2e-3);
  });

  for (const [precision, tolerance] of [
    ['double', 1e-3],
    ['single', 1],
  ]) {
    it(`has no stress after a large rigid rotation in ${precision} precision`, async () => {
      const mesh = gridMesh(3, 3, (u, v) => [4 * Math.sin(u), 4 * v, 4 * Math.cos(u) + v * v], { jitter: 0.3 });
      const [steps, turn] = [400, 5];
      const axis = [2 / 7, 3 / 7, 6 / 7];
      const turned = (p, angle, k) => {
        const [i, j] = [(k + 1) % 3, (k + 2) % 3];
        const along = axis[k] * (axis[0] * p[0] + axis[1] * p[1] + axis[2] * p[2]);
        return along + (p[k] - along) * Math.cos(angle) + (axis[i] * p[j] - axis[j] * p[i]) * Math.sin(angle);
      };
      const builder = new ModelBuilder({ mesh, material: elastic({ density: 1e6 }) }).stage(1, { step: 1 / steps });
      for (const node of nodesWhere(mesh, everywhere)) {
        const point = mesh.coordinates.subarray(3 * node, 3 * node + 3);
        for (const k of [X, Y, Z]) {
          const at = (step) => turned(point, (turn * step) / steps, k);
          const points = Array.from({ length: steps }, (_, step) => [
            (step + 0.5) / steps,
            steps * (at(step + 1) - at(step)),
          ]);
          builder.velocity([node], k, 1, curve(...points));
        }
      }
      const frame = lastFrame(await solve(builder.model, { precision }));
      expect(frame.positions[3 * 5]).to.be.closeTo(turned(mesh.coordinates.subarray(15, 18), turn, X), 1e-5);
      expect(largestOf([...frame.membraneForces])).to.be.below(tolerance);
      expect(6 * largestOf([...frame.bendingMoments])).to.be.below(Math.max(tolerance, 0.5));
    });
  }
});
