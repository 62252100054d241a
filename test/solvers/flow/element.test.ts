import { expect } from 'chai';
import { expectWithin } from '../../support/assertions.js';
import { boundaryNodes, gridMesh, near, pointOf, rectangle } from '../../support/meshes.js';
import {
  ModelBuilder,
  RX,
  RY,
  RZ,
  X,
  Y,
  Z,
  curve,
  displacementOf,
  everywhere,
  lastFrame,
  linearHardening,
  steel,
} from '../../support/models.js';
import { flow, fluid, tight } from './problems.js';

const oneStep = { ...tight, adaptive: false, step: 1 };
const patch = rectangle(4, 3, 4, 3, { jitter: 0.3, crossed: true });
const expectEach = (values, expected, tolerance) =>
  values.forEach((value, k) => expect(value).to.be.closeTo(expected[k % 3], tolerance));

describe("Flow's elements", () => {
  for (const kind of ['shell', 'membrane']) {
    it(`pass the stretching patch test as a ${kind}`, async () => {
      const builder = new ModelBuilder({ mesh: patch, material: fluid(), kind }).stage(1, oneStep);
      const rim = boundaryNodes(patch);
      builder
        .velocity(rim, X, (x, y) => 1e-6 * (2 * x + y))
        .velocity(rim, Y, (x, y) => 1e-6 * (3 * x - 0.5 * y))
        .fix(rim, Z);
      expectEach(lastFrame(await flow(builder)).membraneForces, [7e-6, 2e-6, 4e-6], 1e-9);
    });
  }

  it('pass the bending patch test', async () => {
    const builder = new ModelBuilder({ mesh: patch, material: fluid() }).stage(1, oneStep);
    const rim = boundaryNodes(patch);
    builder.fix(rim, X, Y).velocity(rim, Z, (x, y) => -1e-6 * (x * x + 2 * x * y - 0.25 * y * y));
    builder.velocity(rim, RX, (x, y) => -1e-6 * (2 * x - 0.5 * y)).velocity(rim, RY, (x, y) => 1e-6 * (2 * x + 2 * y));
    expectEach(lastFrame(await flow(builder)).bendingMoments, [7e-6 / 12, 2e-6 / 12, 4e-6 / 12], 1e-11);
  });

  it("converge on Navier's simply supported plate at second order", async () => {
    const errorOn = async (n) => {
      const builder = new ModelBuilder({ mesh: rectangle(50, 50, n, n), material: fluid() })
        .stage(1, oneStep)
        .pressure(1e-11);
      builder
        .fix((x) => x === 0, X, RY)
        .fix((x, y) => y === 0, Y, RX)
        .fix((x, y) => x === 50 || y === 50, Z);
      return Math.abs(displacementOf(await flow(builder), 0, Z) / ((0.00406235 * 1e-11 * 100 ** 4) / (4 / 12)) - 1);
    };
    const [coarse, fine] = [await errorOn(4), await errorOn(8)];
    expect(fine).to.be.below(Math.min(0.01, coarse / 3));
  });

  it('do not strain in a rigid quarter turn', async () => {
    const mesh = gridMesh(3, 2, (u, v) => [6 * u, 4 * v, 2 * u * v], { jitter: 0.2 });
    const builder = new ModelBuilder({ mesh }).stage(1, { ...oneStep, step: 0.05 });
    const onAxis = (x) => x === 0;
    const result = await flow(builder.fix(onAxis, X, Y, Z, RX, RZ).velocity(onAxis, RY, 40 * Math.tan(Math.PI / 80)));
    pointOf(lastFrame(result).positions, 11).forEach((value, axis) =>
      expect(value).to.be.closeTo([2, 4, -6][axis], 1e-6),
    );
    expect(Math.max(...lastFrame(result).peakPlasticStrain)).to.be.below(1e-7);
  });

  it('roll a strip up under an end moment', async () => {
    // In plane strain with linear hardening, M = 2/sqrt(3) yield S + 4/3 modulus I curvature. The full plastic moment has S = t^2 / 4.
    const [curvature, firstMoment] = [0.05, 1 / 4];
    const moment = (2 / Math.sqrt(3)) * 200 * firstMoment + ((4 / 3) * 2000 * curvature) / 12;
    const material = steel({ hardening: linearHardening(200, 2000) });
    const builder = new ModelBuilder({ mesh: rectangle(30, 1, 30, 1), material }).stage(1);
    builder.fix(everywhere, Y, RX, RZ).fix((x) => x === 0, X, Z, RY);
    const result = await flow(builder.force((x) => near(x, 30), RY, moment / 2, curve([0, 0], [1, 1])));
    expectWithin(30 + displacementOf(result, 30, X), Math.sin(30 * curvature) / curvature, 0.005);
    expectWithin(-displacementOf(result, 30, Z), (1 - Math.cos(30 * curvature)) / curvature, 0.005);
  });

  it('inflate a flat membrane strip into an arc', async () => {
    // An arc of half-angle a on a half-span of 20 has the strain ln(a / sin a), and carries tension = pressure radius.
    const [angle, factor] = [0.8, 2 / Math.sqrt(3)];
    const stretch = angle / Math.sin(angle);
    const tension = (factor * 500 * (0.01 + factor * Math.log(stretch)) ** 0.25) / stretch;
    const builder = new ModelBuilder({ mesh: rectangle(20, 1, 20, 1), kind: 'membrane' }).stage(1);
    builder
      .fix(everywhere, Y)
      .fix((x) => x === 0, X)
      .fix((x) => x === 20, X, Z);
    const result = await flow(builder.pressure((tension * Math.sin(angle)) / 20, curve([0, 0], [1, 1])));
    expectWithin(displacementOf(result, 0, Z), 20 * Math.tan(angle / 2), 0.005);
  });
});
