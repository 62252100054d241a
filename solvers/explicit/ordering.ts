// Neighbours in space become neighbours in memory. That serves the cache, and puts nodes that touch the same tool
// in the same vectors, whatever the deck's numbering.
import type { Sheet } from '../../src/model/model.js';

/** Orders items by halving them, again and again, across their longest extent. */
function bisect(items: Int32Array, points: Float64Array): void {
  if (items.length <= 4) return;
  const extents = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const item of items) {
      low = Math.min(low, points[3 * item + axis]);
      high = Math.max(high, points[3 * item + axis]);
    }
    return high - low;
  });
  const axis = extents.indexOf(Math.max(...extents));
  items.sort((a, b) => points[3 * a + axis] - points[3 * b + axis]);
  // A multiple of four keeps each vector within one half.
  const half = 4 * Math.ceil(items.length / 8);
  bisect(items.subarray(0, half), points);
  bisect(items.subarray(half), points);
}

function orderedRange(first: number, count: number, points: Float64Array): Int32Array {
  const items = new Int32Array(count).map((_, k) => first + k);
  bisect(items, points);
  return items;
}

export function orderNodes({ coordinates }: Sheet): Int32Array {
  return orderedRange(0, coordinates.length / 3, coordinates);
}

/** For each part, its elements in order. */
export function orderElements({ coordinates, triangles, parts }: Sheet): Int32Array[] {
  const cornerSums = new Float64Array(triangles.length);
  triangles.forEach((node, corner) => {
    for (let axis = 0; axis < 3; axis++) cornerSums[corner - (corner % 3) + axis] += coordinates[3 * node + axis];
  });
  return parts.map((part) => orderedRange(part.firstElement, part.elementCount, cornerSums));
}
