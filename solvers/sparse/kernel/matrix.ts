// The assembled matrix A, and its way into the factor.
import { splat } from '../../backend/kernel/lanes';
import { COLUMN_BYTES, Factor, TILE_BYTES, entryOf, flushed } from './layout';

/** Of whole columns. */
export function clear(start: usize, end: usize): void {
  for (; start < end; start += COLUMN_BYTES) {
    v128.store(start, splat(0));
    v128.store(start, splat(0), 16);
    v128.store(start, splat(0), 32);
  }
}

export function clearMatrix(factor: Factor): void {
  clear(factor.blocks, factor.blocks + factor.across + entryOf(factor.columnStarts, factor.nodeCount) * TILE_BYTES);
}

export function findScales(factor: Factor): void {
  for (let node = 0; node < factor.nodeCount; node++) {
    const diagonal = factor.blocks + entryOf(factor.columnStarts, node) * TILE_BYTES;
    for (let k: usize = 0; k < 6; k += 2) {
      const pair = f64x2(load<f64>(diagonal + 56 * k), load<f64>(diagonal + 56 * k, 56));
      v128.store(factor.scales + node * COLUMN_BYTES + 8 * k, f64x2.div(f64x2.splat(1), f64x2.sqrt(f64x2.abs(pair))));
    }
  }
}

/** Stores six doubles, each times its own scale and a common one, as a node's reals. */
export function storeScaled(address: usize, top: v128, middle: v128, bottom: v128, scales: usize, common: v128): void {
  top = f64x2.mul(f64x2.mul(top, v128.load(scales)), common);
  middle = f64x2.mul(f64x2.mul(middle, v128.load(scales, 16)), common);
  bottom = f64x2.mul(f64x2.mul(bottom, v128.load(scales, 32)), common);
  if (SINGLE) {
    const four = v128.shuffle<f64>(f32x4.demote_f64x2_zero(top), f32x4.demote_f64x2_zero(middle), 0, 2);
    v128.store(address, flushed(four));
    v128.store64_lane(address, flushed(f32x4.demote_f64x2_zero(bottom)), 0, 16);
  } else {
    v128.store(address, flushed(top));
    v128.store(address, flushed(middle), 16);
    v128.store(address, flushed(bottom), 32);
  }
}

/** Two entries of a block's column, or else of its row. */
function pairOf(block: usize, line: usize, first: usize, isRow: bool): v128 {
  const inRow = block + first * COLUMN_BYTES + 8 * line;
  return isRow
    ? v128.load64_lane(inRow + COLUMN_BYTES, v128.load64_zero(inRow), 1)
    : v128.load(block + line * COLUMN_BYTES + 8 * first);
}

/** Copies a node's columns of S A S, or of its transpose, to `offset` past the address that `targets` has for each row. */
export function copyColumns(factor: Factor, node: i32, transposed: bool, targets: usize, offset: usize): void {
  const ownScales = factor.scales + node * COLUMN_BYTES;
  for (let k = entryOf(factor.columnStarts, node); k < entryOf(factor.columnStarts, node + 1); k++) {
    const row = entryOf(factor.blockRows, k);
    const block = factor.blocks + k * TILE_BYTES + (transposed && row > node ? factor.across : 0);
    const target = <usize>entryOf(targets, row) + offset;
    const rowScales = factor.scales + row * COLUMN_BYTES;
    for (let column: usize = 0; column < 6; column++) {
      const top = pairOf(block, column, 0, transposed);
      const middle = pairOf(block, column, 2, transposed);
      const bottom = pairOf(block, column, 4, transposed);
      const scale = v128.load64_splat(ownScales + 8 * column);
      storeScaled(target + column * COLUMN_BYTES, top, middle, bottom, rowScales, scale);
    }
  }
}
