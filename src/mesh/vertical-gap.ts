import { turn } from './plane.js';
import { boundsOf, cornersOf, vectorAt, type TriangleMesh, type Vec3 } from './triangle-mesh.js';

/**
 * How far `upper` can sink before a node of either mesh meets the other. It is negative where they must part first,
 * and infinite if they do not overlap as seen from above.
 */
export function verticalGap(upper: TriangleMesh, lower: TriangleMesh): number {
  return Math.min(leastClearance(upper, lower, 1), leastClearance(lower, upper, -1));
}

/** The least height, times `sign`, of a node of `points` over `surface`. */
function leastClearance(points: TriangleMesh, surface: TriangleMesh, sign: number): number {
  const nodeCount = points.coordinates.length / 3;
  const { low, high } = boundsOf(points.coordinates);
  const size = Math.ceil(Math.sqrt(nodeCount));
  const cellOf = (value: number, axis: number): number =>
    Math.min(size - 1, Math.max(0, Math.floor((size * (value - low[axis])) / (high[axis] - low[axis])) || 0));
  const cells = Array.from({ length: size * size }, (): Vec3[] => []);
  for (let node = 0; node < nodeCount; node++) {
    const point = vectorAt(points.coordinates, node);
    cells[cellOf(point[0], 0) * size + cellOf(point[1], 1)].push(point);
  }
  let least = Infinity;
  for (let triangle = 0; triangle < surface.triangles.length / 3; triangle++) {
    const corners = cornersOf(surface, triangle);
    const box = boundsOf(corners.flat());
    for (let i = cellOf(box.low[0], 0); i <= cellOf(box.high[0], 0); i++) {
      for (let j = cellOf(box.low[1], 1); j <= cellOf(box.high[1], 1); j++) {
        for (const point of cells[i * size + j]) {
          const height = heightAt(corners, point);
          if (height !== undefined) least = Math.min(least, sign * (point[2] - height));
        }
      }
    }
  }
  return least;
}

function heightAt([a, b, c]: readonly Vec3[], point: Vec3): number | undefined {
  const whole = turn(a, b, c);
  const weights = [turn(b, c, point) / whole, turn(c, a, point) / whole, turn(a, b, point) / whole];
  if (!weights.every((weight) => weight >= -1e-9 && weight <= 1 + 1e-9)) return undefined;
  return weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2];
}
