import { twinEdges } from '../../src/mesh/edges.js';

/** Numbers from 0 to 1, the same for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/**
 * Triangles on a grid of nx by ny cells, with `place(u, v)` giving the point for u, v from 0 to 1. Normals follow u x v.
 * `jitter` moves inner nodes by up to that share of a cell; `crossed` alternates the diagonals.
 */
export function gridMesh(nx, ny, place, { jitter = 0, crossed = false, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const shaken = (i, n) => (i + (i > 0 && i < n ? jitter * (2 * random() - 1) : 0)) / n;
  const [coordinates, triangles] = [[], []];
  for (let j = 0; j <= ny; j++) for (let i = 0; i <= nx; i++) coordinates.push(...place(shaken(i, nx), shaken(j, ny)));
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const [a, b] = [j * (nx + 1) + i, j * (nx + 1) + i + 1];
      const [c, d] = [b + nx + 1, a + nx + 1];
      triangles.push(...(crossed && (i + j) % 2 ? [a, b, d, b, c, d] : [a, b, c, a, c, d]));
    }
  }
  return { coordinates: Float64Array.from(coordinates), triangles: Int32Array.from(triangles) };
}

export const rectangle = (length, width, nx, ny, options) =>
  gridMesh(nx, ny, (u, v) => [length * u, width * v, 0], options);

/** A profile of [x, z] points drawn out along y. Going towards +x, its normals point up. */
export function extrusion(profile, fromY, toY) {
  const last = profile.length - 1;
  return gridMesh(last, 1, (u, v) => {
    const [x, z] = profile[Math.round(u * last)];
    return [x, fromY + (toY - fromY) * v, z];
  });
}

export const flipped = ({ coordinates, triangles }) => ({ coordinates, triangles: triangles.slice().reverse() });

export function joined(meshes) {
  const [coordinates, triangles] = [[], []];
  for (const mesh of meshes) {
    const offset = coordinates.length / 3;
    for (const node of mesh.triangles) triangles.push(node + offset);
    for (const value of mesh.coordinates) coordinates.push(value);
  }
  return { coordinates: Float64Array.from(coordinates), triangles: Int32Array.from(triangles) };
}

export const pointOf = (values, node) => [values[3 * node], values[3 * node + 1], values[3 * node + 2]];

export const nodesWhere = (mesh, test) =>
  [...Array(mesh.coordinates.length / 3).keys()].filter((node) => test(...pointOf(mesh.coordinates, node)));

export function boundaryNodes({ coordinates, triangles }) {
  const twins = twinEdges(triangles, coordinates.length / 3);
  return [
    ...new Set(
      [...twins.keys()]
        .filter((edge) => twins[edge] < 0)
        .map((edge) => triangles[edge - (edge % 3) + ((edge + 1) % 3)]),
    ),
  ];
}

export const near = (a, b) => Math.abs(a - b) < 1e-9 * (1 + Math.abs(b));
