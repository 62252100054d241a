import type { TriangleMesh, Vec3 } from './triangle-mesh.js';

/** The mesh scaled about the origin, and then shifted. */
export function moved({ coordinates, triangles }: TriangleMesh, shift: Vec3, factor = 1): TriangleMesh {
  return { coordinates: coordinates.map((value, index) => factor * value + shift[index % 3]), triangles };
}

/** The mesh together with its image across each of these coordinate planes. Nodes exactly on a plane are shared. */
export function withMirrorImages(mesh: TriangleMesh, axes: readonly number[]): TriangleMesh {
  return axes.reduce(({ coordinates, triangles }, axis) => {
    const points = [...coordinates];
    const images = Array.from({ length: coordinates.length / 3 }, (_, node) => {
      if (coordinates[3 * node + axis] === 0) return node;
      points.push(...coordinates.subarray(3 * node, 3 * node + 3).map((value, k) => (k === axis ? -value : value)));
      return points.length / 3 - 1;
    });
    const reflected = triangles.map((node) => images[node]).reverse();
    return { coordinates: Float64Array.from(points), triangles: Int32Array.from([...triangles, ...reflected]) };
  }, mesh);
}
