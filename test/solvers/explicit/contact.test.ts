import { expect } from 'chai';
import { solve } from '../../../solvers/solve.js';
import { expectWithin } from '../../support/assertions.js';
import { extrusion, flipped, gridMesh, rectangle } from '../../support/meshes.js';
import {
  ModelBuilder,
  X,
  Y,
  Z,
  curve,
  displacementOf,
  elastic,
  everywhere,
  lastFrame,
  smoothStroke,
} from '../../support/models.js';

const floorAt = (z, from = -50, to = 50) =>
  extrusion(
    [
      [from, z],
      [to, z],
    ],
    -50,
    50,
  );
const ceilingAt = (z) => flipped(floorAt(z));
const rising = (time) => curve([0, 0], [time, 1]);
const patch = (material = elastic()) => ({ mesh: rectangle(6, 6, 3, 3), material });
const forceOn = (result, tool) => lastFrame(result).tools[tool].force;

/** A patch between a fixed die and a holder that presses with 900 N. */
function clamped({ thickness = 1, holderAt = 0.5, ...pair } = {}) {
  const builder = new ModelBuilder(patch(elastic({ thickness })), { die: floorAt(-0.5), holder: ceilingAt(holderAt) });
  return builder
    .stage(2, {}, 100)
    .contact('die', pair)
    .contact('holder', pair)
    .pushTool('holder', Z, -900, rising(0.1));
}

describe('Explicit contact', () => {
  it("drags a sheet between two tools against Coulomb's friction, along the pull as it turns", async () => {
    const builder = clamped({ friction: 0.2 });
    builder
      .velocity(everywhere, X, 1, curve([0.2, 0], [0.3, 1], [1, 1], [1.1, 0.6]))
      .velocity(everywhere, Y, 1, curve([1, 0], [1.1, 0.8]));
    const result = await solve(builder.model);
    [0.6 * 180, 0.8 * 180, -900].forEach((force, axis) => expectWithin(forceOn(result, 0)[axis], force, 2e-3));
    expectWithin(lastFrame(result).penetrations[0], 900 / 16 / 1e4, 0.01);
    const slid = 0.05 + 0.7 + 0.09 + 0.9;
    expectWithin(result.energy.contact, 2 * 180 * slid, 0.02);
    expect(result.warnings).to.deep.equal([]);
  });

  it("presses no harder on a fine mesh than the sheet's stiffness across its thickness allows", async () => {
    for (const cells of [6, 12]) {
      const sheet = { mesh: rectangle(6, 6, cells, cells), material: elastic() };
      const builder = new ModelBuilder(sheet, { die: floorAt(-0.5), holder: ceilingAt(0.5) }).stage(0.5);
      builder.contact('die', { penalty: 1e5 }).contact('holder', { penalty: 1e5 });
      const result = await solve(builder.pushTool('holder', Z, -900, rising(0.1)).model);
      for (const depth of lastFrame(result).penetrations) expectWithin(depth, 900 / 36 / (0.1 * 200000), 0.01);
      expect(result.warnings).to.deep.equal([]);
    }
  });

  it('adds the mass that it is asked for, and keeps its springs as stiff as they were', async () => {
    const { model } = clamped({ penalty: 1e5 });
    const result = await solve(model, { addedMass: 8 });
    expectWithin(result.addedMass, 8, 0.01);
    expectWithin(Math.min(...lastFrame(result).penetrations), 900 / 36 / (0.1 * 200000), 0.02);
    expect(result.warnings).to.deep.equal([]);
  });

  it('holds a sheet below the friction limit, and lets it go above', async () => {
    const slideUnder = async (force, pair) => {
      const builder = clamped(pair).force(everywhere, X, force / 16, curve([0.3, 0], [1, 1], [1.1, 1], [1.15, 0]));
      return displacementOf(await solve(builder.model), 5, X);
    };
    expect(await slideUnder(340, { friction: 0.2 })).to.be.closeTo(0, 1e-3);
    expect(await slideUnder(380, { friction: 0.2 })).to.be.above(0.1);
    expect(await slideUnder(3000, { stick: true })).to.be.closeTo(0, 1e-3);
  });

  it('eases a sheet that is thicker than its gap, without a shock', async () => {
    const frames = [];
    const result = await solve(clamped({ thickness: 1.1 }).model, { onFrame: (frame) => frames.push(frame) });
    expect(Math.max(...result.history.map(({ tools }) => tools[1].force[Z]))).to.be.below(1.15 * 900);
    expect(Math.max(...frames.flatMap(({ velocities }) => [...velocities].map(Math.abs)))).to.be.below(1.5);
    expectWithin(lastFrame(result).tools[1].displacement[Z], 0.1 - (2 * 900) / 16 / 1e4, 0.02);
  });

  it('lands a force-driven tool gently from afar, also without contact damping', async () => {
    const result = await solve(clamped({ holderAt: 20, damping: 0 }).model);
    expect(Math.max(...result.history.map(({ tools }) => tools[1].force[Z]))).to.be.below(1.5 * 900);
    expectWithin(forceOn(result, 1)[Z], 900, 0.005);
    expect(result.warnings.join()).not.to.match(/penetrat/);
  });

  it('follows the thinning of the sheet', async () => {
    const builder = clamped();
    builder.model.sheet.parts[0].material.hardening = { type: 'linear', initialYield: 200, modulus: 2000 };
    const stroke = smoothStroke(0.2, 1.6);
    builder.velocity(everywhere, X, (x) => 0.1 * x, stroke).velocity(everywhere, Y, (x, y) => 0.1 * y, stroke);
    expectWithin(
      lastFrame(await solve(builder.model)).tools[1].displacement[Z],
      1 / 1.21 - 1 - (2 * 900) / 16 / 1e4,
      0.01,
    );
  });

  it("gives the capstan's tension ratio over long thin facets", async () => {
    const [radius, friction] = [20, 0.15];
    const onCylinder = (r, angle) => [r * Math.sin(angle), r * Math.cos(angle)];
    const tool = extrusion(
      Array.from({ length: 121 }, (_, k) => onCylinder(radius - 0.05, -1.8 + 0.03 * k)),
      -500,
      500,
    );
    // A quarter turn on the cylinder, and a straight tail at each end.
    const place = (u, v) => {
      const way = 60 * u - 30;
      const angle = Math.max(-Math.PI / 4, Math.min(way / radius, Math.PI / 4));
      const [[x, z], tail] = [onCylinder(radius, angle), way - radius * angle];
      return [x + tail * Math.cos(angle), v, z - tail * Math.sin(angle)];
    };
    const mesh = gridMesh(60, 1, place);
    const builder = new ModelBuilder(
      { mesh, kind: 'membrane', material: elastic({ thickness: 0.1, poisson: 0 }) },
      { tool },
    );
    const [front, back, start] = [[60, 121], [0, 61], curve([0.5, 0], [1, 1])];
    builder.stage(6).contact('tool', { friction, penalty: 500 }).fix(everywhere, Y);
    builder
      .velocity(front, X, 0.5, start)
      .velocity(front, Z, -0.5, start)
      .force(back, X, -5, rising(0.5))
      .force(back, Z, -5, rising(0.5));
    const [fx, , fz] = forceOn(await solve(builder.model), 0);
    expectWithin((fx - fz) / 2 / 10, Math.exp((friction * Math.PI) / 2), 0.02);
  });

  it('carries a sheet on both faces of a concave corner', async () => {
    const groove = extrusion(
      [
        [-20, 20],
        [0, 0],
        [20, 20],
      ],
      -50,
      50,
    );
    const mesh = gridMesh(2, 2, (u, v) => [0, 4 * u, Math.SQRT1_2 + 0.2 + 4 * v]);
    const builder = new ModelBuilder({ mesh, material: elastic() }, { groove })
      .stage(4)
      .contact('groove', { damping: 0.3 });
    builder
      .fix((x, y, z) => z > 1, X)
      .force([0, 1, 2], Z, -50, rising(1))
      .force([0, 1, 2], X, 10, rising(1));
    const result = await solve(builder.model);
    expectWithin(forceOn(result, 0)[Z], -150, 0.01);
    expect(lastFrame(result).positions[3 + X]).to.be.closeTo(0, 0.01);
    expect(lastFrame(result).positions[3 + Z]).to.be.closeTo(Math.SQRT1_2, 0.015);
    // The nodes rattle between the faces, but gain no energy from it.
    const peakAfter = (from, to) =>
      Math.max(...result.history.filter(({ time }) => time > from && time < to).map(({ energy }) => energy.kinetic));
    expect(peakAfter(3, 4)).to.be.below(1.2 * peakAfter(1.5, 2.5));
  });

  it('lets nodes slide off an edge, pass behind the tool, and land on it again from afar', async () => {
    const builder = new ModelBuilder(patch(), { shelf: floorAt(-0.499, -50, 10) })
      .stage(7, {}, 7)
      .contact('shelf', { friction: 0.1 });
    const path = [
      [20, 0],
      [0, -1.2],
      [-20, 0],
      [20, 0],
      [100, 300],
      [-120, -290],
      [0, -8.81],
    ];
    const velocity = (k) =>
      curve(
        ...path.flatMap((move, leg) => [
          [leg, 0],
          [leg + 0.5, 2 * move[k]],
        ]),
        [7, 0],
      );
    builder.velocity(everywhere, X, 1, velocity(0)).velocity(everywhere, Z, 1, velocity(1));
    const frames = [];
    const result = await solve(builder.model, { precision: 'double', onFrame: (frame) => frames.push(frame) });
    expect(frames.slice(0, 6).map(({ penetrations }) => Math.max(...penetrations))).to.deep.equal([0, 0, 0, 0, 0, 0]);
    for (const depth of frames[6].penetrations) expectWithin(depth, 0.011, 0.05);
    expect(result.warnings.join()).not.to.match(/wrong way|penetrat/);
  });

  it('keeps the nodes of a plane of symmetry on a tool that ends there', async () => {
    const builder = new ModelBuilder(patch(), { die: gridMesh(1, 1, (u, v) => [9 * u, 9 * v, -0.5]) })
      .stage(1)
      .contact('die');
    builder
      .fix((x) => x === 0, X)
      .fix((x, y) => y === 0, Y)
      .force(everywhere, Z, -100, rising(0.3));
    for (const depth of lastFrame(await solve(builder.model)).penetrations) expectWithin(depth, 0.01, 0.01);
  });

  it('keeps the friction forces and the tools from one stage to the next', async () => {
    const builder = clamped({ friction: 0.2 }).force(everywhere, X, 20, curve([0.3, 0], [1, 1]));
    builder
      .stage(1)
      .contact('die', { friction: 0.2 })
      .contact('holder', { friction: 0.2 })
      .pushTool('holder', Z, -900)
      .force(everywhere, X, 20);
    const result = await solve(builder.model);
    expectWithin(displacementOf(result, 5, X), displacementOf(result, 5, X, result.stageEnds[0]), 0.005);
    expectWithin(forceOn(result, 0)[X], 160, 0.005);
  });

  it('lands the holder on the die when the sheet has drawn out, and says so', async () => {
    const tools = { die: floorAt(-0.5, -9, 7), holder: flipped(floorAt(0.5, -9, 7)) };
    const builder = new ModelBuilder(patch(), tools)
      .stage(2)
      .contact('die')
      .contact('holder')
      .pushTool('holder', Z, -900, rising(0.1));
    const result = await solve(builder.velocity(everywhere, X, 10, curve([0.5, 0], [0.6, 1])).model);
    expectWithin(lastFrame(result).tools[1].displacement[Z], -1, 1e-4);
    expect(result.warnings.join()).to.include('drew out from under tool "holder"');
  });

  it('warns of a sheet that is squeezed between fixed tools', async () => {
    const warningsAt = async (thickness) => {
      const builder = new ModelBuilder(patch(elastic({ thickness })), { die: floorAt(-0.5), holder: ceilingAt(0.5) });
      return (await solve(builder.stage(0.5).contact('die').contact('holder').model)).warnings.join();
    };
    expect(await warningsAt(1.1)).to.include('9.1 % thicker than the gap between tools "die" and "holder"');
    expect(await warningsAt(1.01)).to.equal('');
  });

  it('warns of a punch that moves away, or has no pair', async () => {
    const press = () => new ModelBuilder(patch(), { punch: ceilingAt(0.6) }).stage(0.1);
    for (const builder of [press().contact('punch').moveTool('punch', Z, 1), press().moveTool('punch', Z, -9)]) {
      expect((await solve(builder.model)).warnings.join()).to.include('"punch" never reached the sheet');
    }
  });

  it('presses only the sheet that the pair names', async () => {
    const builder = new ModelBuilder([patch(), patch()], { punch: ceilingAt(0.5) }).stage(1);
    const result = await solve(builder.contact('punch', { part: 1 }).moveTool('punch', Z, -1).model);
    expect(displacementOf(result, 5, Z)).to.equal(0);
    expect(displacementOf(result, 21, Z)).to.be.below(-0.9);
  });
});
