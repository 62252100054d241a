import { boundsOf, cross, norm, subtract, vectorAt, type TriangleMesh, type Vec3 } from './triangle-mesh.js';

/** Of the mesh's size: above the rounding of single precision and of eight-column fields, far below any facet. */
const TOLERANCE = 2e-6;

/** Joins loose triangles, x, y and z of three corners each, where they coincide. Drops those that repeat or have no area. */
export function weld(corners: Float64Array): TriangleMesh {
  const { low, high } = boundsOf(corners);
  const tolerance = TOLERANCE * norm(subtract(high, low));
  const merged = mergePoints(corners, tolerance);
  const nodes = new Int32Array(merged.length).fill(-1);
  const seen = new Set<string>();
  const [coordinates, triangles]: number[][] = [[], []];
  for (let first = 0; first < merged.length; first += 3) {
    const triangle = [merged[first], merged[first + 1], merged[first + 2]];
    const [least, most] = [Math.min(...triangle), Math.max(...triangle)];
    const key = `${least} ${most} ${triangle[0] + triangle[1] + triangle[2]}`;
    if (seen.has(key) || !(leastHeight(triangle.map((index) => vectorAt(corners, index))) > tolerance / 10)) continue;
    seen.add(key);
    for (const index of triangle) {
      if (nodes[index] < 0) nodes[index] = coordinates.push(...vectorAt(corners, index)) / 3 - 1;
      triangles.push(nodes[index]);
    }
  }
  return { coordinates: Float64Array.from(coordinates), triangles: Int32Array.from(triangles) };
}

/** For each point, the index of an earlier one within `tolerance` of it, or else its own. */
function mergePoints(points: Float64Array, tolerance: number): Int32Array {
  const count = points.length / 3;
  // Spatial hashing (Teschner et al., 2003): a table of cubic cells, each with a chain of its points.
  const [firsts, nexts] = [new Int32Array(count).fill(-1), new Int32Array(count)];
  const cellOf = (value: number): number => Math.round(value / (16 * tolerance));
  const slotOf = (x: number, y: number, z: number): number =>
    ((Math.imul(x, 73856093) ^ Math.imul(y, 19349663) ^ Math.imul(z, 83492791)) >>> 0) % count;
  const twinIn = (slot: number, point: Vec3): number => {
    let other = firsts[slot];
    while (other >= 0 && norm(subtract(vectorAt(points, other), point)) > tolerance) other = nexts[other];
    return other;
  };
  return new Int32Array(count).map((_, index) => {
    const point = vectorAt(points, index);
    const own = slotOf(cellOf(point[0]), cellOf(point[1]), cellOf(point[2]));
    let twin = twinIn(own, point);
    for (let octant = 0; octant < 8 && twin < 0; octant++) {
      const near = (axis: number): number => cellOf(point[axis] + (octant & (1 << axis) ? tolerance : -tolerance));
      const slot = slotOf(near(0), near(1), near(2));
      if (slot !== own) twin = twinIn(slot, point);
    }
    if (twin >= 0) return twin;
    [nexts[index], firsts[own]] = [firsts[own], index];
    return index;
  });
}

function leastHeight([a, b, c]: Vec3[]): number {
  const sides = [subtract(b, a), subtract(c, b), subtract(a, c)];
  return norm(cross(sides[0], sides[1])) / Math.max(...sides.map(norm));
}
