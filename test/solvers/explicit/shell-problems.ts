// Each returns the deflection on an n by n mesh, over its reference value.
import { solve } from '../../../solvers/solve.js';
import { nodeAreas } from '../../../src/mesh/triangle-mesh.js';
import { gridMesh, near, nodesWhere } from '../../support/meshes.js';
import { ModelBuilder, X, Y, Z, displacementOf, elastic } from '../../support/models.js';

/** Along y from the middle to a diaphragm, and round from the top, with symmetry at both starts. */
function cylinder(n, radius, halfLength, angle, material) {
  const mesh = gridMesh(n, n, (u, v) => [radius * Math.sin(angle * u), halfLength * v, radius * Math.cos(angle * u)]);
  const builder = new ModelBuilder({ mesh, material: elastic(material) }).stage(1);
  builder
    .fix((x) => x === 0, X)
    .fix((x, y) => y === 0, Y)
    .fix((x, y) => near(y, halfLength), X, Z);
  return { mesh, builder };
}

export async function scordelisLoRoof(n) {
  const { mesh, builder } = cylinder(n, 25, 25, (40 * Math.PI) / 180, { young: 4.32e8, poisson: 0, thickness: 0.25 });
  // The reference is linear, and the full weight would stiffen the roof.
  const share = 1e-3;
  const areas = nodeAreas(mesh);
  builder.force(
    (x, y) => !near(y, 25),
    Z,
    (x, y, z, node) => -90 * share * areas[node],
  );
  return -displacementOf(await solve(builder.model), n, Z) / share / 0.3024;
}

export async function pinchedCylinder(n) {
  const { mesh, builder } = cylinder(n, 300, 300, Math.PI / 2, { young: 3e6, poisson: 0.3, thickness: 3 });
  builder
    .fix(
      nodesWhere(mesh, (x, y, z) => near(z, 0)),
      Z,
    )
    .force([0], Z, -1 / 4);
  return -displacementOf(await solve(builder.model), 0, Z) / 1.8248e-5;
}
