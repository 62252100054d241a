import { expect } from 'chai';
import fc from 'fast-check';
import { areaVector, cornersOf, norm, subtract, triangleAreas, vectorAt } from '../../../src/mesh/triangle-mesh.js';
import { apexesOf, bisect } from '../../../src/mesh/bisect.js';
import { edgeEnd, edgeStart, twinEdges } from '../../../src/mesh/edges.js';
import { rectangle } from '../../support/meshes.js';

function divided(mesh, depths) {
  const { triangles, ancestors, parents } = bisect(mesh.triangles, mesh.coordinates.length / 3, {
    apexes: apexesOf(mesh),
    depths: Uint8Array.from(depths),
  });
  const coordinates = [...mesh.coordinates];
  for (const [a, b] of parents)
    coordinates.push(...[0, 1, 2].map((k) => (coordinates[3 * a + k] + coordinates[3 * b + k]) / 2));
  return { coordinates: Float64Array.from(coordinates), triangles, ancestors };
}

/** A node that hangs on a neighbour's side adds to it. */
const rimLength = ({ coordinates, triangles }) =>
  [...twinEdges(triangles, coordinates.length / 3).entries()]
    .filter(([, twin]) => twin < 0)
    .map(([edge]) => [edgeStart, edgeEnd].map((end) => vectorAt(coordinates, end(triangles, edge))))
    .reduce((sum, [a, b]) => sum + norm(subtract(a, b)), 0);

const worstShape = (mesh) =>
  Math.min(
    ...[...triangleAreas(mesh)].map((area, k) => {
      const corners = cornersOf(mesh, k);
      return area / Math.max(...corners.map((corner, j) => norm(subtract(corner, corners[(j + 1) % 3])))) ** 2;
    }),
  );

describe('bisecting a mesh', () => {
  it('keeps any mesh conforming and well shaped, and divides each triangle as often as asked', () => {
    const depths = fc.array(fc.constantFrom(0, 0, 0, 2, 4, 6), { minLength: 24, maxLength: 24 });
    fc.assert(
      fc.property(fc.nat(1000), fc.boolean(), depths, (seed, crossed, asked) => {
        const mesh = rectangle(8, 6, 4, 3, { jitter: 0.25, crossed, seed });
        const fine = divided(mesh, asked);
        expect(rimLength(fine)).to.be.closeTo(28, 1e-9);
        expect(worstShape(fine)).to.be.above(0.3 * worstShape(mesh));
        const [left, whole] = [triangleAreas(mesh), triangleAreas(mesh)];
        fine.ancestors.forEach((ancestor, k) => {
          const area = areaVector(fine, k)[2];
          expect(area).to.be.within(0, (1.000001 * whole[ancestor]) / 2 ** asked[ancestor]);
          left[ancestor] -= area;
        });
        expect(Math.max(...left.map(Math.abs))).to.be.below(1e-9);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('leaves far triangles alone', () => {
    const fine = divided(rectangle(20, 20, 20, 20, { crossed: true }), [4, ...Array(799).fill(0)]);
    expect(fine.ancestors.length).to.be.within(815, 850);
  });
});
