import { expect } from 'chai';
import { RunError, StalledError } from '../../../index.js';
import { expectWithin, failureOf } from '../../support/assertions.js';
import { rectangle } from '../../support/meshes.js';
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
import { flow, fluid, pullOf, stretchedStrip, tensileTest, tight } from './problems.js';

/** The tensile test's strip under a dead load. */
function hanging(material, load, shape, stepping) {
  const builder = tensileTest(material, 0, { stepping });
  builder.current.nodeVelocities = [];
  return builder.force((x) => x === 10, X, load / 2, shape);
}

describe("Flow's time steps", () => {
  it('keep to DTIME when constant, and default to a thousandth of the stage', async () => {
    const ends = async (step) =>
      (await flow(tensileTest(steel(), 1, { stepping: { adaptive: false, step } }))).timeSteps[0];
    expect(await ends(0.375)).to.deep.equal([0.375, 0.75, 1]);
    expect(await ends(undefined)).to.have.length(1000);
    expect((await failureOf(ends(1e-10))).message).to.contain('DTIME 1e-10 would cut');
  });

  it('give the frames that OUTPUT asks for, and report progress', async () => {
    const timesFor = async (frequency) => {
      const [builder, times, shares] = [tensileTest(steel(), 1), [], []];
      builder.current.output.frequency = frequency;
      const { steps } = await flow(builder, {
        onFrame: ({ time }) => times.push(time),
        onProgress: (share) => shares.push(share),
      });
      expect(shares).to.have.length(steps).and.include(1);
      return frequency < 0 ? times.length - steps : times;
    };
    expect(await timesFor(7)).to.deep.equal([1, 2, 3, 4, 5, 6, 7].map((k) => k / 7));
    expect(await timesFor(0)).to.deep.equal([]);
    expect(await timesFor(-1)).to.equal(0);
  });

  it('are first-order accurate in creep with ACOEF 1, and second-order with 0.5', async () => {
    // A linear fluid under a dead load: d(stretch)/dt = stress / 3 * stretch^2.
    const errorOf = async (implicitness, steps) => {
      const result = await flow(hanging(fluid(), 2, undefined, { adaptive: false, step: 1 / steps, implicitness }));
      return Math.abs(1 + displacementOf(result, 3, X) / 10 - 1.5);
    };
    expect((await errorOf(1, 20)) / (await errorOf(1, 40))).to.be.within(1.8, 2.3);
    expect((await errorOf(0.5, 20)) / (await errorOf(0.5, 40))).to.be.within(3.5, 4.5);
  });

  it('do not step over the peak of a load', async () => {
    const spike = curve([0, 0], [0.5, 0], [0.505, 1], [0.51, 0], [1, 0]);
    const material = steel({ hardening: linearHardening(200, 2000) });
    const strain = Math.log(1 + displacementOf(await flow(hanging(material, 700, spike)), 3, X) / 10);
    expectWithin(2 * (200 + 2000 * strain) * Math.exp(-strain), 700, 2e-3);
  });

  it('are cut when MITER is too few, and still reach the same result', async () => {
    const stepping = { adaptive: false, step: 0.25 };
    const [free, cut] = [
      await flow(stretchedStrip({}, stepping)),
      await flow(stretchedStrip({}, { ...stepping, maxIterations: 4 })),
    ];
    expect(free.steps).to.equal(4);
    expect(cut.steps).to.be.above(4);
    expect(cut.timeSteps[0]).to.include.members([0.25, 0.5, 0.75, 1]);
    expectWithin(lastFrame(cut).tools[0].force[Z], lastFrame(free).tools[0].force[Z], 0.01);
  });

  it('can be replayed on another model', async () => {
    const { timeSteps } = await flow(stretchedStrip());
    expect((await flow(stretchedStrip({ friction: 0.3 }), { timeSteps })).timeSteps).to.deep.equal(timeSteps);
    expect(await failureOf(flow(stretchedStrip(), { timeSteps: [[0.5, 0.2, 1]] }))).to.be.instanceOf(RunError);
  });
});

describe('a Flow run', () => {
  it('carries its state through stages that pull, rest and push', async () => {
    const builder = tensileTest(steel({ hardening: linearHardening(200, 900) }), 1);
    const held = (stage) =>
      stage
        .fix((x) => x === 0, X)
        .fix([0], Y)
        .fix(everywhere, Z, RX, RY);
    held(builder.stage(5, tight));
    held(builder.stage(2, tight)).velocity((x) => x === 10, X, -0.5);
    const result = await flow(builder);
    const [pulled, rested, pushed] = result.stageEnds;
    expect(result.stageEnds.map(({ time }) => time)).to.deep.equal([1, 6, 8]);
    rested.positions.forEach((value, k) => expect(value).to.be.closeTo(pulled.positions[k], 1e-9));
    expectWithin(pullOf(result, 10, pushed), -2 * (200 + 900 * 2 * Math.log(1.1)), 1e-4);
  });

  it('releases a formed sheet from its tool', async () => {
    const builder = stretchedStrip();
    const { fixedDofs } = builder.current;
    builder.stage(1).moveTool('punch', Z, -5).contact('punch').current.fixedDofs = fixedDofs;
    const result = await flow(builder);
    expect(displacementOf(result, 0, Z)).to.be.closeTo(displacementOf(result, 0, Z, result.stageEnds[0]), 0.02);
    expect(lastFrame(result).tools[0].force).to.deep.equal([0, 0, 0]);
  });

  it('stops at the limit load, says why, and keeps its last state', async () => {
    // Considère: the load peaks where the strain is the exponent less the prestrain.
    const limit = 2 * 500 * 0.25 ** 0.25 * Math.exp(-0.24);
    const error = await failureOf(flow(hanging(steel(), 2 * limit, curve([0, 0], [1, 1]))));
    expect(error).to.be.instanceOf(StalledError);
    expect(error.message).to.match(/stopped at time 0\.[45]\d*, 50 % of the way through stage "stage 1".*loads/);
    expectWithin(error.lastFrame.time, 0.5, 2e-3);
  });

  it('bends a strip without viscosity under a dead moment, whether that rises or jumps', async () => {
    const bend = async (shape, ...held) => {
      // A moment that jumps has the whole stage to creep, so the two are compared with little creep, in plane strain.
      const material = steel({ minStrainRate: held.length > 0 ? 3e-5 : undefined });
      const builder = new ModelBuilder({ mesh: rectangle(20, 2, 10, 1), material }).stage(1).fix(everywhere, ...held);
      const result = await flow(builder.fix((x) => x === 0, X, Y, Z, RX, RY, RZ).force((x) => x === 20, RY, 55, shape));
      return { drop: displacementOf(result, 10, Z), ...result };
    };
    const [rises, jumps] = [curve([0, 0], [1, 1]), curve([0, 1], [1, 1])];
    for (const shape of [rises, jumps]) expect((await bend(shape)).factorizations).to.be.below(400);
    expectWithin((await bend(jumps, Y, RX, RZ)).drop, (await bend(rises, Y, RX, RZ)).drop, 0.02);
  });

  it('bends a strip of elements smaller than its thickness in under 600 factorizations', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(20, 2, 40, 4) }).stage(1);
    builder.fix((x) => x === 0, X, Y, Z, RX, RY, RZ).force((x) => x === 20, RY, 23, curve([0, 0], [1, 1]));
    expect((await flow(builder)).factorizations).to.be.below(600);
  });

  it('says that a sheet is not held against its loads', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(10, 10, 2, 2) }).stage(1).pressure(1);
    expect((await failureOf(flow(builder))).message).to.contain('held against its loads');
  });

  it('joins a shell and a membrane of different materials in series', async () => {
    const builder = tensileTest(steel(), 1);
    const [whole] = builder.model.sheet.parts;
    const weak = { ...whole, kind: 'membrane', material: steel({ thickness: 0.1 }), firstElement: 3, elementCount: 3 };
    builder.model.sheet.parts = [{ ...whole, elementCount: 3 }, weak];
    const { plasticStrain } = lastFrame(await flow(builder));
    expect(plasticStrain[0]).to.be.below(0.002);
    expect(plasticStrain[5]).to.be.above(0.1);
  });
});
