// Dense work on 6 x 6 blocks of doubles. A block lies column after column, and a column fills three vectors.
// A strip is a row of blocks, one after another. A factored diagonal block holds the reciprocals of its pivots.
import { Real, splat, sumOfLanes } from '../../backend/kernel/lanes';

export const COLUMN_BYTES: usize = 48;
export const BLOCK_BYTES: usize = 6 * COLUMN_BYTES;

function entry(block: usize, row: i32, column: i32): usize {
  return block + column * COLUMN_BYTES + 8 * row;
}

function setColumn(column: usize, top: Real, middle: Real, bottom: Real): void {
  v128.store(column, top);
  v128.store(column, middle, 16);
  v128.store(column, bottom, 32);
}

/** Three columns of `target -= a b'`, summed in nine registers. */
// prettier-ignore
function subtractHalfProduct(target: usize, a: usize, b: usize, end: usize): void {
  let c00 = v128.load(target), c10 = v128.load(target, 16), c20 = v128.load(target, 32);
  let c01 = v128.load(target, 48), c11 = v128.load(target, 64), c21 = v128.load(target, 80);
  let c02 = v128.load(target, 96), c12 = v128.load(target, 112), c22 = v128.load(target, 128);
  do {
    const a0 = v128.load(a), a1 = v128.load(a, 16), a2 = v128.load(a, 32);
    const b0 = v128.load64_splat(b);
    c00 -= a0 * b0; c10 -= a1 * b0; c20 -= a2 * b0;
    const b1 = v128.load64_splat(b, 8);
    c01 -= a0 * b1; c11 -= a1 * b1; c21 -= a2 * b1;
    const b2 = v128.load64_splat(b, 16);
    c02 -= a0 * b2; c12 -= a1 * b2; c22 -= a2 * b2;
    a += COLUMN_BYTES;
    b += COLUMN_BYTES;
  } while (a < end);
  setColumn(target, c00, c10, c20);
  setColumn(target + COLUMN_BYTES, c01, c11, c21);
  setColumn(target + 2 * COLUMN_BYTES, c02, c12, c22);
}

/** `target -= a b'`, for strips of one block or more. */
export function subtractProduct(target: usize, a: usize, b: usize, blocks: i32): void {
  const end = a + blocks * BLOCK_BYTES;
  subtractHalfProduct(target, a, b, end);
  subtractHalfProduct(target + BLOCK_BYTES / 2, a, b + COLUMN_BYTES / 2, end);
}

/** `target = (target - strip x) * scale`, over the strip's first `columns`. The entries of x lie `stride` apart. */
export function subtractCombination(
  target: usize,
  strip: usize,
  x: usize,
  stride: usize,
  columns: i32,
  scale: f64,
): void {
  let top = v128.load(target);
  let middle = v128.load(target, 16);
  let bottom = v128.load(target, 32);
  for (let k = 0; k < columns; k++, strip += COLUMN_BYTES, x += stride) {
    const weight = v128.load64_splat(x);
    top -= v128.load(strip) * weight;
    middle -= v128.load(strip, 16) * weight;
    bottom -= v128.load(strip, 32) * weight;
  }
  setColumn(target, top * splat(scale), middle * splat(scale), bottom * splat(scale));
}

/** `target -= strip' x`, over the strip's first `columns`. */
export function subtractTransposed(target: usize, strip: usize, x: usize, columns: i32): void {
  const top = v128.load(x);
  const middle = v128.load(x, 16);
  const bottom = v128.load(x, 32);
  for (let k = 0; k < columns; k++, strip += COLUMN_BYTES, target += 8) {
    const products = v128.load(strip) * top + v128.load(strip, 16) * middle + v128.load(strip, 32) * bottom;
    store<f64>(target, load<f64>(target) - sumOfLanes(products));
  }
}

export function factorDiagonal(block: usize): bool {
  for (let j = 0; j < 6; j++) {
    const column = entry(block, 0, j);
    subtractCombination(column, block, entry(block, j, 0), COLUMN_BYTES, j, 1);
    const pivot = load<f64>(entry(block, j, j));
    if (!(pivot > 0)) return false;
    const reciprocal = 1 / Math.sqrt(pivot);
    for (let i = 0; i < 6; i++) store<f64>(entry(block, i, j), i > j ? load<f64>(entry(block, i, j)) * reciprocal : 0);
    store<f64>(entry(block, j, j), reciprocal);
  }
  return true;
}

/** `block = block / diagonal'` */
export function divideByDiagonal(block: usize, diagonal: usize): void {
  for (let j = 0; j < 6; j++) {
    subtractCombination(
      entry(block, 0, j),
      block,
      entry(diagonal, j, 0),
      COLUMN_BYTES,
      j,
      load<f64>(entry(diagonal, j, j)),
    );
  }
}

/** `x = diagonal \ x` */
export function substituteForward(diagonal: usize, x: usize): void {
  for (let i = 0; i < 6; i++) {
    let sum = load<f64>(x + 8 * i);
    for (let j = 0; j < i; j++) sum -= load<f64>(entry(diagonal, i, j)) * load<f64>(x + 8 * j);
    store<f64>(x + 8 * i, sum * load<f64>(entry(diagonal, i, i)));
  }
}

/** `x = diagonal' \ x` */
export function substituteBackward(diagonal: usize, x: usize): void {
  for (let j = 5; j >= 0; j--) {
    let sum = load<f64>(x + 8 * j);
    for (let i = 5; i > j; i--) sum -= load<f64>(entry(diagonal, i, j)) * load<f64>(x + 8 * i);
    store<f64>(x + 8 * j, sum * load<f64>(entry(diagonal, j, j)));
  }
}
