import { expect } from 'chai';
import { solve } from '../../../solvers/solve.js';
import { expectWithin } from '../../support/assertions.js';
import { pointOf, rectangle } from '../../support/meshes.js';
import {
  ModelBuilder,
  RY,
  X,
  Y,
  Z,
  curve,
  displacementOf,
  elastic,
  everywhere,
  lastFrame,
  linearHardening,
  steel,
} from '../../support/models.js';

const [LENGTH, CELLS, YIELD, YOUNG] = [20, 10, 400, 200000];

/** Of the circle through the first, middle and last but one node of the strip's edge. */
function curvatureOf({ positions }) {
  const [a, b, c] = [0, CELLS / 2, CELLS - 1].map((node) => pointOf(positions, node));
  const side = (p, q) => Math.hypot(p[X] - q[X], p[Y] - q[Y], p[Z] - q[Z]);
  const doubleArea = (b[X] - a[X]) * (c[Z] - a[Z]) - (b[Z] - a[Z]) * (c[X] - a[X]);
  return (2 * doubleArea) / (side(a, b) * side(b, c) * side(c, a));
}

/** Rolls a strip into an arc, by giving each node the velocity that keeps every cell's length. */
function bentStrip(curvature, layers) {
  const mesh = rectangle(LENGTH, 0.5, CELLS, 1);
  const builder = new ModelBuilder({
    mesh,
    material: steel({ poisson: 0, layers, hardening: linearHardening(YIELD) }),
  }).stage(0.5);
  const [cell, samples] = [LENGTH / CELLS, 50];
  const place = (node, share, axis) => {
    const bend = (curvature * cell * (1 - Math.cos(Math.PI * share))) / 2;
    const turns = Array.from({ length: node }, (_, k) => (k + 0.5) * bend);
    return turns.reduce((sum, angle) => sum + cell * (axis === X ? Math.cos(angle) : Math.sin(angle)), 0);
  };
  for (let node = 1; node <= CELLS; node++) {
    for (const axis of [X, Z]) {
      const rate = (share) => (place(node, share + 1e-6, axis) - place(node, share - 1e-6, axis)) / 2e-6 / 0.5;
      const points = Array.from({ length: 4 * samples }, (_, k) => [
        (0.5 * k) / (4 * samples),
        rate(k / (4 * samples)),
      ]);
      builder.velocity([node, node + CELLS + 1], axis, 1, curve(...points, [0.5, 0]));
    }
  }
  return builder.fix((x) => x === 0, X, Z, RY).fix([0], Y);
}

describe('Explicit springback', () => {
  it('unbends an elastic-plastic strip as the closed form says', async () => {
    const curvature = 0.012;
    const builder = bentStrip(curvature, 16)
      .stage(1)
      .fix((x) => x === 0, X, Z, RY)
      .fix([0], Y);
    const result = await solve(builder.model);
    // Gardiner: the share of the curvature that comes back is 3 r - 4 r^3, for r = yield / (E t curvature).
    const ratio = YIELD / (YOUNG * curvature);
    const [loaded, released] = result.stageEnds.map(curvatureOf);
    expectWithin(loaded, curvature, 1e-3);
    expectWithin(1 - released / loaded, 3 * ratio - 4 * ratio ** 3, 0.02);
    expectWithin(result.energy.plastic, result.history.findLast(({ stage }) => stage === 0).energy.plastic, 1e-3);
    expect(Math.abs(result.energy.imbalance)).to.be.below(0.01);
  });

  it('comes to the same shape with no supports, however short the stage', async () => {
    const held = await solve(
      bentStrip(0.02, 4)
        .stage(50)
        .fix((x) => x === 0, X, Z, RY).model,
    );
    const free = await solve(bentStrip(0.02, 4).stage(1e-6).model);
    const span = (result) =>
      Math.hypot(
        ...[X, Y, Z].map(
          (axis) => pointOf(lastFrame(result).positions, CELLS)[axis] - pointOf(lastFrame(result).positions, 2)[axis],
        ),
      );
    expectWithin(span(free), span(held), 1e-4);
    expect(lastFrame(free).velocities.every((speed) => speed === 0)).to.equal(true);
    expect(lastFrame(held).time).to.equal(50.5);
    expect(held.steps).to.be.below(1e5);
  });

  it('settles a second time without moving, and no slower', async () => {
    const result = await solve(bentStrip(0.02, 4).stage(1).stage(1).model);
    const [bent, released, again] = result.stageEnds;
    expectWithin(curvatureOf(again), curvatureOf(released), 1e-3);
    expect(again.step - released.step).to.be.below(2 * (released.step - bent.step));
    expect(result.warnings.join()).not.to.include('rest');
  });

  it('stops at once when nothing is out of balance', async () => {
    const result = await solve(new ModelBuilder({ mesh: rectangle(9, 9, 3, 3) }).stage(1000).model);
    expect(result.steps).to.be.below(500);
    expect(result.warnings).to.deep.equal([]);
  });

  it("lets a sheet that nothing holds fly by Newton's law, and says so", async () => {
    const builder = new ModelBuilder({ mesh: rectangle(10, 10, 1, 1), material: elastic() }).stage(1).pressure(0.01);
    const result = await solve(builder.fix(everywhere, X, Y).model);
    expectWithin(displacementOf(result, 0, Z), 0.01 / 0.00785 / 2, 0.005);
    expectWithin(result.energy.kinetic, result.energy.external, 0.005);
    expect(result.warnings.join()).to.include('nothing holds the sheet');
  });

  it('moves a tool that is in no contact pair to where its velocity takes it', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(9, 9, 3, 3) }, { punch: rectangle(1, 1, 1, 1) }).stage(10);
    expectWithin(
      lastFrame(await solve(builder.moveTool('punch', Z, 2, curve([0, 0], [4, 1])).model)).tools[0].displacement[Z],
      16,
      1e-9,
    );
  });
});
