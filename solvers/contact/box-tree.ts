import type { TriangleMesh } from '../../src/mesh/triangle-mesh.js';

export interface TreeBox {
  min: number[];
  max: number[];
  /** A leaf's first entry in `order`; else the first of two adjacent child boxes. */
  first: number;
  /** A leaf's facets; else 0. */
  count: number;
}

const LEAF_SIZE = 2;
/** Below this depth the facets are halved by number, which bounds the depth on any grading of sizes. */
const MAX_UNEVEN_DEPTH = 48;

function boundsOf(facets: Int32Array, lows: Float64Array, highs: Float64Array): Pick<TreeBox, 'min' | 'max'> {
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  for (const facet of facets) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], lows[3 * facet + axis]);
      max[axis] = Math.max(max[axis], highs[3 * facet + axis]);
    }
  }
  return { min, max };
}

/** Moves the facets below the middle of their centres' longest extent to the front, and counts them. */
function partition(facets: Int32Array, centres: Float64Array): number {
  const { min, max } = boundsOf(facets, centres, centres);
  const extents = max.map((high, axis) => high - min[axis]);
  const axis = extents.indexOf(Math.max(...extents));
  const middle = (min[axis] + max[axis]) / 2;
  let below = 0;
  for (let k = 0; k < facets.length; k++) {
    const facet = facets[k];
    if (centres[3 * facet + axis] >= middle) continue;
    facets[k] = facets[below];
    facets[below++] = facet;
  }
  return below;
}

/** Splitting space, rather than the count, keeps long facets out of the boxes of small ones. */
export function buildBoxTree({ coordinates, triangles }: TriangleMesh): { boxes: TreeBox[]; order: Int32Array } {
  const extremes = (pick: (...values: number[]) => number): Float64Array =>
    new Float64Array(triangles.length).map((_, k) => {
      const axis = k % 3;
      const corner = (c: number): number => coordinates[3 * triangles[k - axis + c] + axis];
      return pick(corner(0), corner(1), corner(2));
    });
  const lows = extremes(Math.min);
  const highs = extremes(Math.max);
  const centres = lows.map((low, k) => (low + highs[k]) / 2);
  const order = new Int32Array(triangles.length / 3).map((_, facet) => facet);
  const boxes: TreeBox[] = new Array(1);

  const build = (index: number, first: number, count: number, depth: number): void => {
    const facets = order.subarray(first, first + count);
    const { min, max } = boundsOf(facets, lows, highs);
    if (count <= LEAF_SIZE) {
      boxes[index] = { min, max, first, count };
      return;
    }
    const below = (depth < MAX_UNEVEN_DEPTH && partition(facets, centres)) || count >> 1;
    const children = boxes.length;
    boxes.length += 2;
    boxes[index] = { min, max, first: children, count: 0 };
    build(children, first, below, depth + 1);
    build(children + 1, first + below, count - below, depth + 1);
  };
  build(0, 0, order.length, 0);
  return { boxes, order };
}
