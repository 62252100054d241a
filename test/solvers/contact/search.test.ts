import { double } from '#kernels/explicit';
import { expect } from 'chai';
import { createProbe, writeToolSurface } from '../../../solvers/contact/tool-surface.js';
import { KernelInstance } from '../../../solvers/backend/kernel-instance.js';
import { add, cornersOf, cross, dot, norm, scale, subtract, unit } from '../../../src/mesh/triangle-mesh.js';
import { extrusion, gridMesh, rectangle, seededRandom } from '../../support/meshes.js';

function distanceToTriangle(point, corners) {
  const normal = unit(cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0])));
  const edges = corners.map((from, k) => ({ along: subtract(corners[(k + 1) % 3], from), to: subtract(point, from) }));
  if (edges.every(({ along, to }) => dot(cross(along, to), normal) >= 0)) return Math.abs(dot(edges[0].to, normal));
  const share = ({ along, to }) => Math.min(1, Math.max(0, dot(to, along) / dot(along, along)));
  return Math.min(...edges.map((edge) => norm(subtract(edge.to, scale(edge.along, share(edge))))));
}

function bruteForce(mesh, point) {
  let least = Infinity;
  for (let k = 0; k < mesh.triangles.length / 3; k++)
    least = Math.min(least, distanceToTriangle(point, cornersOf(mesh, k)));
  return least;
}

/** Searches for one node, which remembers its neighbourhood from call to call. */
function searcher(mesh) {
  const kernel = new KernelInstance(double);
  const surface = writeToolSurface(kernel, mesh, 1);
  const [list, probe] = [kernel.table('Neighbourhood'), createProbe(kernel)];
  return (point) => {
    kernel.exports.findClosest(surface, list.address, ...point, probe.address);
    const [distance, beyondRim, ...normal] = ['distance', 'beyondRim', 'nx', 'ny', 'nz'].map((field) =>
      probe.get(0, field),
    );
    return { distance, beyondRim, normal };
  };
}

const fillet = Array.from({ length: 13 }, (_, k) => [
  2 * Math.sin((k * Math.PI) / 24),
  2 * Math.cos((k * Math.PI) / 24) - 2,
]);
const SURFACES = {
  'an egg box': gridMesh(12, 12, (u, v) => [20 * u - 10, 20 * v - 10, 2 * Math.sin(9 * u) * Math.cos(7 * v)], {
    jitter: 0.4,
  }),
  'long thin facets': extrusion([[-300, 0], ...fillet, [2, -9]], -400, 400),
  'a sharp groove': extrusion(
    [
      [-3, 9],
      [0, -2],
      [3, 9],
    ],
    -8,
    8,
  ),
  'a fan of slivers': gridMesh(40, 1, (u, v) => [
    (1e-3 + 9 * v) * Math.sin(6 * u),
    (1e-3 + 9 * v) * Math.cos(6 * u),
    3 * v,
  ]),
};

describe('the contact search', () => {
  for (const [name, mesh] of Object.entries(SURFACES)) {
    it(`agrees with brute force on ${name}, for a node that creeps, leaps and comes back`, () => {
      const search = searcher(mesh);
      const random = seededRandom(7);
      const shift = (size) => [0, 1, 2].map(() => size * (2 * random() - 1));
      let [point, heading] = [shift(5), shift(0.1)];
      for (let k = 0; k < 800; k++) {
        if (k % 40 === 0) [point, heading] = [shift(k % 200 === 0 ? 500 : 6), shift(0.15)];
        point = add(point, heading);
        const { distance, normal } = search(point);
        expect(Math.abs(distance)).to.be.closeTo(bruteForce(mesh, point), 1e-7);
        expect(bruteForce(mesh, subtract(point, scale(normal, distance)))).to.be.below(1e-6);
      }
    });
  }

  it('tells front from back at sharp ridges and grooves', () => {
    const profile = [
      [-9, 0],
      [-1, 0],
      [0, 8],
      [1, 0],
      [2, 8],
      [9, 8],
    ];
    const heightAt = (x) => (x < -1 ? 0 : x < 0 ? 8 + 8 * x : x < 1 ? 8 - 8 * x : x < 2 ? 8 * x - 8 : 8);
    const search = searcher(extrusion(profile, -50, 50));
    const random = seededRandom(3);
    for (let k = 0; k < 500; k++) {
      const [x, z] = [8 * random() - 4, 14 * random() - 3];
      expect(Math.sign(search([x, 0, z]).distance), `at ${x}, ${z}`).to.equal(Math.sign(z - heightAt(x)));
    }
  });

  it('keeps a node on the rim behind the tool, but not one beside it', () => {
    const search = searcher(rectangle(10, 10, 2, 2));
    expect(search([3, 0, -0.1])).to.include({ distance: -0.1, beyondRim: 0 });
    expect(search([3, -4, -3])).to.include({ distance: 5, beyondRim: 1 });
  });
});
