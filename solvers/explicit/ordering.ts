// Neighbours in space become neighbours in memory, whatever the deck's numbering. The sheet is swept in thin slices,
// so that the passes of ./schedule.ts can follow each other closely, and a vector's nodes touch the same tool.
import type { Sheet } from '../../src/model/model.js';

/** Items in a slice, over the square root of all: about two rows of cells. */
const SLICE_SIZE = 3;

function sortAlongLongestExtent(items: Int32Array, points: Float64Array): void {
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
}

function sweep(first: number, count: number, points: Float64Array): Int32Array {
  const items = new Int32Array(count).map((_, k) => first + k);
  sortAlongLongestExtent(items, points);
  // A multiple of four keeps each vector within one slice.
  const size = 4 * Math.ceil((SLICE_SIZE * Math.sqrt(count)) / 4);
  for (let start = 0; start < count; start += size) sortAlongLongestExtent(items.subarray(start, start + size), points);
  return items;
}

export function orderNodes({ coordinates }: Sheet): Int32Array {
  return sweep(0, coordinates.length / 3, coordinates);
}

/** For each part, its elements in order. */
export function orderElements({ coordinates, triangles, parts }: Sheet): Int32Array[] {
  const cornerSums = new Float64Array(triangles.length);
  triangles.forEach((node, corner) => {
    for (let axis = 0; axis < 3; axis++) cornerSums[corner - (corner % 3) + axis] += coordinates[3 * node + axis];
  });
  return parts.map((part) => sweep(part.firstElement, part.elementCount, cornerSums));
}
