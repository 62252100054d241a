import { boundsOf } from './bounds.js';
import { cross, norm, subtract, type TriangleMesh, type Vec3 } from './triangle-mesh.js';

/** Of the mesh's size: above the rounding of single precision and of eight-column fields, far below any facet. */
const TOLERANCE = 2e-6;

/** Joins loose triangles, three corners each, where they coincide. Drops those that repeat or have no area. */
export function weld(corners: readonly Vec3[]): TriangleMesh {
  const { low, high } = boundsOf(corners.flat());
  const tolerance = TOLERANCE * norm(subtract(high, low));
  const merged = mergePoints(corners, tolerance);
  const nodes = new Map<number, number>();
  const seen = new Set<string>();
  const triangles: number[] = [];
  for (let first = 0; first < corners.length; first += 3) {
    const triangle = merged.slice(first, first + 3);
    const key = [...triangle].sort().join();
    if (seen.has(key) || !(leastHeight(triangle.map((index) => corners[index])) > tolerance / 10)) continue;
    seen.add(key);
    for (const index of triangle) triangles.push(nodes.get(index) ?? nodes.set(index, nodes.size).size - 1);
  }
  const coordinates = Float64Array.from([...nodes.keys()].flatMap((index) => corners[index]));
  return { coordinates, triangles: Int32Array.from(triangles) };
}

/** For each point, the index of the first one within `tolerance` of it. */
function mergePoints(points: readonly Vec3[], tolerance: number): number[] {
  const cells = new Map<string, number[]>();
  const cellOf = (value: number): number => Math.round(value / (16 * tolerance));
  return points.map((point, index) => {
    const [xs, ys, zs] = point.map((value) => [...new Set([cellOf(value - tolerance), cellOf(value + tolerance)])]);
    const near = xs.flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => cells.get(`${x},${y},${z}`) ?? [])));
    const twin = near.find((other) => norm(subtract(points[other], point)) <= tolerance);
    if (twin !== undefined) return twin;
    const key = point.map(cellOf).join();
    cells.set(key, [...(cells.get(key) ?? []), index]);
    return index;
  });
}

function leastHeight([a, b, c]: Vec3[]): number {
  const sides = [subtract(b, a), subtract(c, b), subtract(a, c)];
  return norm(cross(sides[0], sides[1])) / Math.max(...sides.map(norm));
}
