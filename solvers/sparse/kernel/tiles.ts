// Dense work on strips. A factored diagonal block holds the reciprocals of its diagonal.
import { REAL_BYTES, Real, abs, choose, lane, splat, sqrt } from '../../backend/kernel/lanes';
import { COLUMN_BYTES, flushed, loadSplat } from './layout';

/** The middle vector of a column whose halves lie apart. */
export function loadMiddle(upper: usize, lower: usize): Real {
  return SINGLE ? v128.load64_lane(lower, v128.load64_zero(upper, 16), 1) : v128.load(upper, 16);
}

export function subtractFromColumn(upper: usize, lower: usize, top: Real, middle: Real, bottom: Real): void {
  v128.store(upper, v128.load(upper) - top);
  const rest = loadMiddle(upper, lower) - middle;
  if (SINGLE) {
    v128.store64_lane(upper, rest, 0, 16);
    v128.store64_lane(lower, rest, 1);
  } else v128.store(upper, rest, 16);
  v128.store(lower, v128.load(lower, 8) - bottom, 8);
}

/** `target -= a b'`, for `bytes` of a strip a and of one node's rows b. The target's halves may lie apart. */
// prettier-ignore
export function subtractProduct(upper: usize, lower: usize, a: usize, b: usize, bytes: usize): void {
  const end = a + bytes;
  for (const last = b + 6 * REAL_BYTES; b < last; b += 3 * REAL_BYTES) {
    let c00 = splat(0), c10 = c00, c20 = c00, c01 = c00, c11 = c00, c21 = c00, c02 = c00, c12 = c00, c22 = c00;
    let p = a, q = b;
    do {
      const a0 = v128.load(p), a1 = v128.load(p, 16), a2 = v128.load(p, 32);
      const b0 = SINGLE ? v128.load32_splat(q) : v128.load64_splat(q);
      const b1 = SINGLE ? v128.load32_splat(q, 4) : v128.load64_splat(q, 8);
      c00 += a0 * b0; c10 += a1 * b0; c20 += a2 * b0;
      c01 += a0 * b1; c11 += a1 * b1; c21 += a2 * b1;
      // Never taken. V8 puts all loads of a basic block first, and with a sixth it would run out of registers.
      if (p === 0) break;
      const b2 = SINGLE ? v128.load32_splat(q, 8) : v128.load64_splat(q, 16);
      c02 += a0 * b2; c12 += a1 * b2; c22 += a2 * b2;
      p += COLUMN_BYTES;
      q += COLUMN_BYTES;
    } while (p < end);
    subtractFromColumn(upper, lower, c00, c10, c20);
    subtractFromColumn(upper + COLUMN_BYTES, lower + COLUMN_BYTES, c01, c11, c21);
    subtractFromColumn(upper + 2 * COLUMN_BYTES, lower + 2 * COLUMN_BYTES, c02, c12, c22);
    upper += 3 * COLUMN_BYTES;
    lower += 3 * COLUMN_BYTES;
  }
}

export function entry(block: usize, row: usize, column: usize): Real {
  return loadSplat(block, column * COLUMN_BYTES + row * REAL_BYTES);
}

export function storeReal(address: usize, value: Real): void {
  if (SINGLE) v128.store32_lane(address, value, 0);
  else v128.store64_lane(address, value, 0);
}

/** A node's six rows of a column. In single precision, the first two vectors overlap and there is no third. */
function setRows(column: usize, top: Real, middle: Real, bottom: Real): void {
  v128.store(column, top);
  v128.store(column, middle, SINGLE ? 8 : 16);
  if (!SINGLE) v128.store(column, bottom, 32);
}

/** Column j of the diagonal block `own` of one factor, from the earlier ones of both. Returns the pivot. */
function eliminate(block: usize, own: usize, other: usize, j: usize, takesSign: bool): f64 {
  const column = block + j * COLUMN_BYTES;
  let top = v128.load(column);
  let middle = v128.load(column, SINGLE ? 8 : 16);
  let bottom = SINGLE ? top : v128.load(column, 32);
  let pivot = entry(block, j, j);
  for (let k: usize = 0; k < j; k++) {
    const earlier = own + k * COLUMN_BYTES;
    const weight = entry(other, j, k);
    top -= v128.load(earlier) * weight;
    middle -= v128.load(earlier, SINGLE ? 8 : 16) * weight;
    if (!SINGLE) bottom -= v128.load(earlier, 32) * weight;
    pivot -= entry(own, j, k) * weight;
  }
  const reciprocal = splat(1) / sqrt(abs(pivot));
  const signed = choose(pivot < splat(0), -reciprocal, reciprocal);
  const scale = takesSign ? reciprocal : signed;
  setRows(column, splat(0), splat(0), splat(0));
  setRows(own + j * COLUMN_BYTES, flushed(top * scale), flushed(middle * scale), flushed(bottom * scale));
  storeReal(own + j * (COLUMN_BYTES + REAL_BYTES), takesSign ? signed : reciprocal);
  return lane(pivot, 0);
}

/**
 * Moves a block to `d`, leaving zeros, and factors it. L and U each get the root of a pivot, and U its sign. Returns the
 * least pivot, which may be NaN; with a mirror, the least in size.
 */
export function factorDiagonal(block: usize, d: usize, mirror: usize): f64 {
  let least: f64 = 1;
  for (let j: usize = 0; j < 6; j++) {
    const pivot = eliminate(block, d, d + mirror, j, false);
    if (mirror) eliminate(block + mirror, d + mirror, d, j, true);
    least = Math.min(least, mirror ? Math.abs(pivot) : pivot);
  }
  return least;
}

function get(x: usize, k: usize, stride: usize): Real {
  return stride === REAL_BYTES ? loadSplat(x, k * stride) : v128.load(x + k * stride);
}

function put(x: usize, k: usize, stride: usize, value: Real): Real {
  const kept = flushed(value);
  if (stride === REAL_BYTES) storeReal(x + k * stride, kept);
  else v128.store(x + k * stride, kept);
  return kept;
}

/** `x = d \ x`, for six reals in a row, or else for six vectors that lie `stride` apart. */
// prettier-ignore
export function substituteForward(d: usize, x: usize, stride: usize): void {
  const x0 = put(x, 0, stride, get(x, 0, stride) * entry(d, 0, 0));
  const x1 = put(x, 1, stride, (get(x, 1, stride) - x0 * entry(d, 1, 0)) * entry(d, 1, 1));
  const x2 = put(x, 2, stride, (get(x, 2, stride) - x0 * entry(d, 2, 0) - x1 * entry(d, 2, 1)) * entry(d, 2, 2));
  const x3 = put(x, 3, stride, (get(x, 3, stride) - x0 * entry(d, 3, 0) - x1 * entry(d, 3, 1) - x2 * entry(d, 3, 2)) * entry(d, 3, 3));
  const x4 = put(x, 4, stride, (get(x, 4, stride) - x0 * entry(d, 4, 0) - x1 * entry(d, 4, 1) - x2 * entry(d, 4, 2) - x3 * entry(d, 4, 3)) * entry(d, 4, 4));
  put(x, 5, stride, (get(x, 5, stride) - x0 * entry(d, 5, 0) - x1 * entry(d, 5, 1) - x2 * entry(d, 5, 2) - x3 * entry(d, 5, 3) - x4 * entry(d, 5, 4)) * entry(d, 5, 5));
}

/** `x = d' \ x` */
// prettier-ignore
export function substituteBackward(d: usize, x: usize, stride: usize): void {
  const x5 = put(x, 5, stride, get(x, 5, stride) * entry(d, 5, 5));
  const x4 = put(x, 4, stride, (get(x, 4, stride) - x5 * entry(d, 5, 4)) * entry(d, 4, 4));
  const x3 = put(x, 3, stride, (get(x, 3, stride) - x5 * entry(d, 5, 3) - x4 * entry(d, 4, 3)) * entry(d, 3, 3));
  const x2 = put(x, 2, stride, (get(x, 2, stride) - x5 * entry(d, 5, 2) - x4 * entry(d, 4, 2) - x3 * entry(d, 3, 2)) * entry(d, 2, 2));
  const x1 = put(x, 1, stride, (get(x, 1, stride) - x5 * entry(d, 5, 1) - x4 * entry(d, 4, 1) - x3 * entry(d, 3, 1) - x2 * entry(d, 2, 1)) * entry(d, 1, 1));
  put(x, 0, stride, (get(x, 0, stride) - x5 * entry(d, 5, 0) - x4 * entry(d, 4, 0) - x3 * entry(d, 3, 0) - x2 * entry(d, 2, 0) - x1 * entry(d, 1, 0)) * entry(d, 0, 0));
}
