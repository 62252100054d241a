import type { TriangleMesh, Vec3 } from '../../mesh/triangle-mesh.js';

/** The size of a mesh along x, y and z. */
export function extentOf({ coordinates }: TriangleMesh): Vec3 {
  const along = (axis: number): number => {
    let low = Infinity;
    let high = -Infinity;
    for (let i = axis; i < coordinates.length; i += 3) {
      low = Math.min(low, coordinates[i]);
      high = Math.max(high, coordinates[i]);
    }
    return high - low;
  };
  return [along(0), along(1), along(2)];
}
