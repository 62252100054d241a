// x = S U \ (L \ (S b)). A right side is scaled to a length of 1, so that no units can leave the range of a real.
import { Barrier } from '../../backend/kernel/barrier';
import { REAL_BYTES, Real, splat } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import {
  COLUMN_BYTES,
  Factor,
  HALF_BYTES,
  NODE_BYTES,
  Panel,
  STRIP_NODES,
  TILE_BYTES,
  entryOf,
  loadSplat,
} from './layout';
import { storeScaled } from './matrix';
import { loadMiddle, storeReal, substituteBackward, substituteForward } from './tiles';

function upperHalf(work: usize, nodes: usize, row: i32): usize {
  return work + entryOf(nodes, row) * NODE_BYTES;
}

function lowerHalf(work: usize, nodes: usize, row: i32): usize {
  return SINGLE ? upperHalf(work, nodes, row + 1) : upperHalf(work, nodes, row) + HALF_BYTES;
}

/** One vector of a tile's six columns, with these weights. */
// prettier-ignore
function combination(a: usize, y0: Real, y1: Real, y2: Real, y3: Real, y4: Real, y5: Real): Real {
  return v128.load(a) * y0 + v128.load(a, 48) * y1 + v128.load(a, 96) * y2
    + (v128.load(a, 144) * y3 + v128.load(a, 192) * y4 + v128.load(a, 240) * y5);
}

// prettier-ignore
function solveForward(factor: Factor, panel: Panel, work: usize): void {
  const nodes = panel.slots, height = panel.height, stripBytes = panel.stripBytes;
  for (let j = 0; j < panel.width; j++) {
    const y = work + (panel.first + j) * NODE_BYTES;
    substituteForward(factor.diagonal(panel.first + j), y, REAL_BYTES);
    const y0 = loadSplat(y, 0), y1 = loadSplat(y, REAL_BYTES), y2 = loadSplat(y, 2 * REAL_BYTES);
    const y3 = loadSplat(y, 3 * REAL_BYTES), y4 = loadSplat(y, 4 * REAL_BYTES), y5 = loadSplat(y, 5 * REAL_BYTES);
    let tile = panel.strip(j + 1) + j * TILE_BYTES;
    for (let i = (j + 1) & -STRIP_NODES; i < height; i += STRIP_NODES, tile += stripBytes) {
      const upper = upperHalf(work, nodes, i), lower = lowerHalf(work, nodes, i);
      v128.store(upper, v128.load(upper) - combination(tile, y0, y1, y2, y3, y4, y5));
      const middle = loadMiddle(upper, lower) - combination(tile + 16, y0, y1, y2, y3, y4, y5);
      if (SINGLE) {
        v128.store64_lane(upper, middle, 0, 16);
        v128.store64_lane(lower, middle, 1);
      } else v128.store(upper, middle, 16);
      v128.store(lower, v128.load(lower, 8) - combination(tile + 32, y0, y1, y2, y3, y4, y5), 8);
    }
  }
}

/** Subtracts the sums of two vectors' lanes from two reals. */
function subtractSums(address: usize, a: Real, b: Real): void {
  if (SINGLE) {
    const halves = v128.shuffle<f32>(a, b, 0, 4, 1, 5) + v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    v128.store64_lane(address, v128.load64_zero(address) - (halves + v128.shuffle<f64>(halves, halves, 1, 1)), 0);
  } else v128.store(address, v128.load(address) - (v128.shuffle<f64>(a, b, 0, 2) + v128.shuffle<f64>(a, b, 1, 3)));
}

// prettier-ignore
function solveBackward(factor: Factor, panel: Panel, work: usize): void {
  const nodes = panel.rows, height = panel.height, stripBytes = panel.stripBytes;
  for (let j = panel.width - 1; j >= 0; j--) {
    const x = work + (panel.first + j) * NODE_BYTES;
    for (let column: usize = 0; column < 6; column += 2) {
      let first = splat(0), second = first;
      let a = panel.strip(j + 1) + factor.mirror + j * TILE_BYTES + column * COLUMN_BYTES;
      for (let i = (j + 1) & -STRIP_NODES; i < height; i += STRIP_NODES, a += stripBytes) {
        const upper = upperHalf(work, nodes, i), lower = lowerHalf(work, nodes, i);
        const top = v128.load(upper), middle = loadMiddle(upper, lower), bottom = v128.load(lower, 8);
        first += v128.load(a) * top + v128.load(a, 16) * middle + v128.load(a, 32) * bottom;
        second += v128.load(a, 48) * top + v128.load(a, 64) * middle + v128.load(a, 80) * bottom;
      }
      subtractSums(x + column * REAL_BYTES, first, second);
    }
    substituteBackward(factor.diagonal(panel.first + j) + factor.mirror, x, REAL_BYTES);
  }
}

/** Adds what a subtree has gathered for the nodes above it. */
function passUp(work: usize, root: Panel): void {
  for (let i = root.width; i < root.height; i++) {
    const target = upperHalf(work, root.rows, i);
    const source = upperHalf(work, root.slots, i);
    for (let k: usize = 0; k < NODE_BYTES; k += REAL_BYTES)
      storeReal(target + k, loadSplat(target, k) + loadSplat(source, k));
  }
}

/** All vectors pass a panel while it is in the cache. Each has the arithmetic that it would have alone. */
function sweepForward(factor: Factor, start: i32, end: i32): void {
  for (let p = start; p < end; p++)
    for (let k = 0; k < factor.vectorCount; k++) solveForward(factor, at(factor.panels, p), factor.workOf(k));
}

function sweepBackward(factor: Factor, start: i32, end: i32): void {
  for (let p = end - 1; p >= start; p--)
    for (let k = 0; k < factor.vectorCount; k++) solveBackward(factor, at(factor.panels, p), factor.workOf(k));
}

export function substitute(factor: Factor, barrier: Barrier, thread: i32): void {
  for (let k = 0; k < factor.subtreeCount; k++) {
    const subtree = at(factor.subtrees, k);
    if (subtree.thread === thread) sweepForward(factor, subtree.start, subtree.end);
  }
  barrier.meet();
  if (thread === 0) {
    for (let k = 0; k < factor.subtreeCount; k++) {
      const root = at(factor.panels, at(factor.subtrees, k).end - 1);
      for (let vector = 0; vector < factor.vectorCount; vector++) passUp(factor.workOf(vector), root);
    }
    sweepForward(factor, factor.top, factor.panelCount);
    sweepBackward(factor, factor.top, factor.panelCount);
  }
  barrier.meet();
  for (let k = factor.subtreeCount - 1; k >= 0; k--) {
    const subtree = at(factor.subtrees, k);
    if (subtree.thread === thread) sweepBackward(factor, subtree.start, subtree.end);
  }
}

function scaledLength(factor: Factor, vector: i32): f64 {
  let sum = f64x2.splat(0);
  for (let node = 0; node < factor.nodeCount; node++) {
    const values = factor.valuesOf(vector, node);
    for (let k: usize = 0; k < COLUMN_BYTES; k += 16) {
      const scaled = f64x2.mul(v128.load(values + k), v128.load(factor.scales + node * COLUMN_BYTES + k));
      sum = f64x2.add(sum, f64x2.mul(scaled, scaled));
    }
  }
  return Math.sqrt(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
}

function loadDoubles(address: usize): v128 {
  return SINGLE ? f64x2.promote_low_f32x4(v128.load64_zero(address)) : v128.load(address);
}

/** Returns the length that it was divided by. */
export function loadRightSide(factor: Factor, vector: i32): f64 {
  const length = scaledLength(factor, vector);
  const shrink = f64x2.splat(length === 0 ? 0 : 1 / length);
  for (let node = 0; node < factor.nodeCount; node++) {
    const values = factor.valuesOf(vector, node);
    const scales = factor.scales + node * COLUMN_BYTES;
    const into = factor.workOf(vector) + node * NODE_BYTES;
    storeScaled(into, v128.load(values), v128.load(values, 16), v128.load(values, 32), scales, shrink);
  }
  const end = factor.workOf(vector + 1);
  for (let k = factor.workOf(vector) + factor.nodeCount * NODE_BYTES; k < end; k += 8) store<i64>(k, 0);
  return length;
}

export function storeSolution(factor: Factor, vector: i32, length: f64): void {
  for (let node = 0; node < factor.nodeCount; node++) {
    const values = factor.valuesOf(vector, node);
    for (let k: usize = 0; k < 6; k += 2) {
      const scales = f64x2.mul(v128.load(factor.scales + node * COLUMN_BYTES + 8 * k), f64x2.splat(length));
      v128.store(
        values + 8 * k,
        f64x2.mul(loadDoubles(factor.workOf(vector) + node * NODE_BYTES + k * REAL_BYTES), scales),
      );
    }
  }
}
