import type { Vec3 } from './triangle-mesh.js';

export interface Bounds {
  low: Vec3;
  high: Vec3;
}

/** The box round points that are listed as x, y, z each. */
export function boundsOf(coordinates: ArrayLike<number>): Bounds {
  const low: [number, number, number] = [Infinity, Infinity, Infinity];
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let index = 0; index < coordinates.length; index++) {
    low[index % 3] = Math.min(low[index % 3], coordinates[index]);
    high[index % 3] = Math.max(high[index % 3], coordinates[index]);
  }
  return { low, high };
}
