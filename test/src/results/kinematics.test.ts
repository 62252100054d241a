import { expect } from 'chai';
import { Kinematics } from '../../../src/results/kinematics.js';
import { PlanView } from '../../../src/results/sections.js';
import { flipped, gridMesh, pointOf, rectangle } from '../../support/meshes.js';
import { tumble } from './made-up-result.js';

const mapped = ({ coordinates }, move) =>
  Float64Array.from(
    Array.from({ length: coordinates.length / 3 }, (_, node) => move(pointOf(coordinates, node))).flat(),
  );

describe('strains from the nodes', () => {
  const mesh = rectangle(1, 1, 6, 6, { jitter: 0.25, crossed: true });
  const kinematics = new Kinematics(mesh);
  const expectEverywhere = (valueAt, expected, tolerance) => {
    for (let element = 0; element < 72; element++) {
      valueAt(element).forEach((value, k) => expect(value, `element ${element}`).to.be.closeTo(expected[k], tolerance));
    }
  };
  const turned = (velocity) => tumble(velocity).map((x, k) => x - tumble([0, 0, 0])[k]);

  it('are logarithmic, in axes that turn with the element', () => {
    // Stretches of e^0.3 and e^-0.1 along the diagonals.
    const [mean, half] = [(Math.exp(0.3) + Math.exp(-0.1)) / 2, (Math.exp(0.3) - Math.exp(-0.1)) / 2];
    const positions = mapped(mesh, ([x, y]) => tumble([mean * x + half * y, half * x + mean * y, 0]));
    expectEverywhere((element) => kinematics.strain(element, positions), [0.1, 0.1, 0.4], 1e-12);
  });

  it('have the rate of deformation as their rate, whatever the spin', () => {
    const positions = mapped(mesh, ([x, y]) => tumble([2 * x, y, 0]));
    const velocities = mapped(mesh, ([x, y]) => turned([3 * (2 * x) + 5 * y, -4 * (2 * x) - 2 * y, 7 * x]));
    expectEverywhere((element) => kinematics.strainRate(element, positions, velocities), [3, -2, 1], 1e-11);
  });

  it('give a constant curvature and its rate on an irregular mesh, up to its edges', () => {
    const sag = ([x, y]) => -(2 * x * x - y * y + 3 * x * y) / 2;
    const positions = mapped(mesh, (point) => tumble([point[0], point[1], 1e-3 * sag(point)]));
    expectEverywhere((element) => kinematics.curvature(element, positions), [2e-3, -1e-3, 3e-3], 1e-6);
    const velocities = mapped(mesh, (point) => turned([0, 0, sag(point)]));
    expectEverywhere((element) => kinematics.curvatureRate(element, positions, velocities), [2, -1, 3], 1e-3);
  });

  it('count only the change in a curved blank', () => {
    const arc = (radius) => gridMesh(6, 6, (u, v) => [radius * Math.sin(u / radius), v, radius * Math.cos(u / radius)]);
    expectEverywhere((element) => new Kinematics(arc(10)).curvature(element, arc(5).coordinates), [0.1, 0, 0], 1e-3);
  });
});

describe('the plan view of a blank', () => {
  const QUARTER = [0, 1].map((axis) => ({ axis, offset: 0 }));

  it('cuts sections along a plane of symmetry, and along a row of sides', () => {
    const plan = new PlanView(
      gridMesh(4, 4, (u, v) => [-8 * u, -8 * v, 0]),
      QUARTER,
    );
    for (const [degrees, pitch] of [
      [0, 2],
      [90, 2],
      [45, 2 * Math.SQRT2],
    ]) {
      const distances = plan.section(degrees).map(({ distance }) => Number((distance / pitch).toFixed(3)));
      expect(distances).to.deep.equal([0.5, 1.5, 2.5, 3.5]);
    }
  });

  it('measures draw-in on the free edges alone, whichever way the sheet faces', () => {
    for (const mesh of [rectangle(10, 20, 4, 4), flipped(rectangle(10, 20, 4, 4))]) {
      const runs = new PlanView(mesh, QUARTER).outline(mapped(mesh, ([x, y]) => [0.9 * x, 0.9 * y, 3]));
      expect(runs.map((run) => run.length)).to.deep.equal([9]);
      for (const {
        before: [x, y],
        drawIn,
      } of runs[0])
        expect(drawIn).to.be.closeTo(x < 10 ? 2 : y < 20 ? 1 : 1.5, 1e-12);
    }
  });

  it('goes right round a whole blank', () => {
    const mesh = rectangle(10, 10, 4, 4);
    const [run] = new PlanView(mesh, []).outline(mapped(mesh, ([x, y]) => [5 + 0.8 * (x - 5), 5 + 0.8 * (y - 5), 0]));
    expect(run.map(({ drawIn }) => Number(drawIn.toFixed(9)))).to.deep.equal(new Array(17).fill(1));
  });
});
