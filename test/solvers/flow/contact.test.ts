import { expect } from 'chai';
import { StalledError } from '../../../index.js';
import { cornerNormals } from '../../../solvers/flow/tool-normals.js';
import { twinEdges } from '../../../src/mesh/edges.js';
import { expectWithin, failureOf } from '../../support/assertions.js';
import { extrusion, flipped, gridMesh, pointOf, rectangle } from '../../support/meshes.js';
import {
  ModelBuilder,
  RX,
  RY,
  RZ,
  X,
  Y,
  Z,
  displacementOf,
  everywhere,
  lastFrame,
  linearHardening,
  steel,
} from '../../support/models.js';
import { cylinder, flow, plane, stretchedStrip, stripDrawing } from './problems.js';

const deepest = (result) => Math.max(...lastFrame(result).penetrations);
const dragOf = (result) => lastFrame(result).tools.reduce((sum, { force }) => sum + force[X], 0);

describe("Flow's contact", () => {
  it('draws a strip against Coulomb friction on both faces', async () => {
    const result = await flow(stripDrawing({ friction: 0.2 }));
    const [die, holder] = lastFrame(result).tools;
    [20, 0, -100].forEach((force, axis) => expect(die.force[axis]).to.be.closeTo(force, 0.05));
    [20, 0, 100].forEach((force, axis) => expect(holder.force[axis]).to.be.closeTo(force, 0.05));
    expect(result.warnings).to.deep.equal([]);
  });

  it('regularises slow sliding by a ramp or by tanh', async () => {
    for (const [regularization, share] of [
      ['linear', 0.5],
      ['tanh', Math.tanh(0.5)],
    ]) {
      const builder = new ModelBuilder({ mesh: rectangle(10, 4, 1, 1) }, { die: plane(-0.49) }).stage(1);
      builder.fix(everywhere, Y, Z).velocity(everywhere, X, 1e-3).contact('die');
      builder.current.contact.pairs[0].friction = { coefficient: 0.2, regularization, penalty: 5e4 };
      expectWithin(lastFrame(await flow(builder)).tools[0].force[X], 4 * 0.2 * 100 * share, 1e-9);
    }
  });

  it('touches with the mid-surface when THICKNESS is no', async () => {
    const builder = stripDrawing({ friction: 0.2 }, { gap: 0 });
    builder.current.contact.withThickness = false;
    const result = await flow(builder);
    expectWithin(dragOf(result), 40, 1e-3);
    expect(Math.abs(lastFrame(result).tools[1].displacement[Z])).to.be.below(0.1);
  });

  it('brings a holder down from afar, and pushes one out of the sheet', async () => {
    for (const holderGap of [25, 0.4]) {
      const result = await flow(stripDrawing({ friction: 0.2 }, { holderGap }));
      expectWithin(dragOf(result), 40, 1e-3);
      expect(holderGap + lastFrame(result).tools[1].displacement[Z]).to.be.within(0.49, 0.6);
    }
  });

  it('keeps the holder force as nodes pass its rim', async () => {
    const { history } = await flow(stripDrawing({ friction: 0.2 }, { holderEnd: 7, speed: 4 }));
    for (const { tools } of history.slice(1)) expectWithin(tools[1].force[Z], 100, 5e-3);
  });

  it('rests the holder on the die once the strip has slid out, and says so', async () => {
    const result = await flow(stripDrawing({ friction: 0.2 }, { holderEnd: 4, speed: 8 }));
    const { force, displacement } = lastFrame(result).tools[1];
    expect(force).to.deep.equal([0, 0, 0]);
    expect(displacement[Z]).to.be.within(-1, -0.4);
    expect(result.warnings.join()).to.contain('tool "holder", which rests on "die"');
  });

  it('says so when a force drives its tool away from the sheet', async () => {
    const error = await failureOf(flow(stripDrawing().pushTool('holder', Z, 100)));
    expect(error).to.be.instanceOf(StalledError);
    expect(error.message).to.contain('the force on tool "holder" never brings it to the sheet');
  });

  it('carries a sheet along with a tool that it sticks to, against friction', async () => {
    const builder = new ModelBuilder(
      { mesh: rectangle(10, 4, 5, 2) },
      { die: plane(-0.5), holder: flipped(plane(0.5)) },
    );
    builder.stage(1).moveTool('die', X, 3).pushTool('holder', Z, -100);
    const result = await flow(builder.contact('die', { stick: true }).contact('holder', { friction: 0.5 }));
    expectWithin(displacementOf(result, 7, X), 3, 1e-3);
    expectWithin(lastFrame(result).tools[0].force[X], -50, 5e-3);
  });

  it("obeys Euler's belt law on a coarsely faceted cylinder, without chatter", async () => {
    // The strip lies over the quarter from the top to the right, with straight ends, and is pulled to the left.
    const place = (s) =>
      s < 0
        ? [s, 10.5]
        : s < 5.25 * Math.PI
          ? [10.5 * Math.sin(s / 10.5), 10.5 * Math.cos(s / 10.5)]
          : [10.5, 5.25 * Math.PI - s];
    const mesh = gridMesh(60, 1, (u, v) => [place(30 * u - 5)[0], v, place(30 * u - 5)[1]]);
    const builder = new ModelBuilder(
      { mesh, kind: 'membrane', material: steel({ hardening: linearHardening(500) }) },
      { drum: cylinder(10, [0, 0], -0.5, 2.1, 10) },
    );
    builder.stage(1).fix(everywhere, Y).fix([0, 61], Z).velocity([0, 61], X, -4).force([60, 121], Z, -25);
    const frames = [];
    builder.current.output.frequency = 10;
    await flow(builder.contact('drum', { friction: 0.3 }), { onFrame: (frame) => frames.push(frame) });
    for (const { reactions } of frames)
      expectWithin(-reactions[0] - reactions[3 * 61], 50 * Math.exp((0.3 * Math.PI) / 2), 0.02);
  });

  it('sinks in as each kind of penalty says, and gives one punch force', async () => {
    const run = (penaltyType, contact) => {
      const builder = stretchedStrip(contact);
      builder.current.contact.penaltyType = penaltyType;
      return flow(builder);
    };
    const stiff = await run('standard', { penalty: 1e4 });
    const soft = await run('standard', { penalty: 2e3 });
    expectWithin(deepest(soft), 5 * deepest(stiff), 0.2);
    const relative = [await run('relative', { penalty: 10 }), await run('relative', { penalty: 100 })];
    expectWithin(deepest(relative[0]), 10 * deepest(relative[1]), 0.5);
    const adaptive = [await run('adaptive', { accuracy: 0.02 }), await run('adaptive', { accuracy: 0.002 })];
    adaptive.forEach((result, k) => expectWithin(deepest(result), 0.02 / 10 ** k, 0.5));
    for (const result of [soft, ...relative, ...adaptive])
      expectWithin(lastFrame(result).tools[0].force[Z], lastFrame(stiff).tools[0].force[Z], 0.01);
  });

  it('has no spring that is stiffer than the sheet across its thickness', async () => {
    // The four corners of a square of 2 by 2 stand for 4/3 or 2/3 of its area, and each sinks in by 0.01.
    const builder = new ModelBuilder({ mesh: rectangle(2, 2, 1, 1) }, { die: plane(-0.49) }).stage(1);
    const result = await flow(builder.fix(everywhere, X, Y, Z).contact('die', { penalty: 1e9 }));
    expectWithin(lastFrame(result).tools[0].force[Z], -0.1 * 200000 * 4 * 0.01, 1e-9);
  });

  it('lifts a holder by as much as the sheet thickens', async () => {
    // Squeezed to 0.8 of its length at a constant width, the sheet is 1.25 thick.
    const tools = { die: plane(-0.5), holder: flipped(plane(0.5)) };
    const builder = new ModelBuilder({ mesh: rectangle(10, 4, 5, 2) }, tools).stage(1).fix(everywhere, Y, RX, RY);
    builder.velocity(everywhere, X, (x) => -0.2 * x).pushTool('holder', Z, -100);
    const result = await flow(builder.contact('die').contact('holder'));
    expect(lastFrame(result).tools[1].displacement[Z]).to.be.closeTo(0.25, 0.003);
  });

  it('lets no sheet creep where friction holds it, however low its penalty', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(10, 4, 1, 1) }, { die: plane(-0.49) }).stage(1);
    builder.fix(everywhere, Y, Z).force(everywhere, X, 10).contact('die', { friction: 0.2 });
    builder.current.contact.pairs[0].friction.penalty = 1;
    expect(displacementOf(await flow(builder), 0, X)).to.be.within(0, 0.01);
  });

  it('warns of a penalty that is too soft', async () => {
    expect((await flow(stretchedStrip({ penalty: 50 }))).warnings.join()).to.match(
      /penetrates tool "punch".*Raise the PENALTY/,
    );
  });

  it('draws a strip over a sharp edge', async () => {
    const die = extrusion(
      [
        [-50, -0.5],
        [20, -0.5],
        [20, -50],
      ],
      -10,
      10,
    );
    const punch = cylinder(4, [30, 4.5], Math.PI / 2, (3 * Math.PI) / 2, 12);
    const builder = new ModelBuilder(
      { mesh: rectangle(30, 1, 30, 1) },
      { die, punch, holder: flipped(plane(0.5, -50, 18)) },
    );
    builder
      .stage(1)
      .fix(everywhere, Y, RX, RZ)
      .fix((x) => x === 30, X, RY)
      .pushTool('holder', Z, -100)
      .moveTool('punch', Z, -10);
    for (const tool of ['die', 'punch', 'holder']) builder.contact(tool, { friction: 0.1 });
    const result = await flow(builder);
    expect(displacementOf(result, 0, X)).to.be.within(4, 7);
    expect(result.warnings).to.deep.equal([]);
  });
});

describe("a tool's normals", () => {
  const normalsOf = (mesh) => cornerNormals(mesh, twinEdges(mesh.triangles, mesh.coordinates.length / 3), [], 1);

  it('stay square on a long flat face, and turn with the fillet beside it', () => {
    const fillet = [0, 1, 2, 3, 4, 5, 6].map((k) => [
      5 * Math.sin((k * Math.PI) / 12),
      5 * Math.cos((k * Math.PI) / 12),
    ]);
    const mesh = extrusion([[-60, 5], ...fillet, [5, -40]], 0, 30);
    normalsOf(mesh).forEach((normal, corner) => {
      const [x, , z] = pointOf(mesh.coordinates, mesh.triangles[corner]);
      [Math.max(x, 0) / 5, 0, Math.max(z, 0) / 5].forEach((part, axis) =>
        expect(normal[axis]).to.be.closeTo(part, 1e-9),
      );
    });
  });

  it('keep a sharp edge, and a blunt one between wide faces', () => {
    for (const drop of [100, 15]) {
      const normals = normalsOf(
        extrusion(
          [
            [-100, 0],
            [0, 0],
            [100, -drop],
          ],
          0,
          100,
        ),
      );
      for (const normal of normals.slice(0, 6)) expect(normal[Z]).to.be.closeTo(1, 1e-12);
    }
  });
});
