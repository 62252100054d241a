// Between lanes and scattered memory. A record is x, y, z, w of one item, side by side, so that it loads whole;
// shuffles then turn the records of one vector's items, as four rows, into lanes.
import { REAL_BYTES, Real } from './lanes';

export const RECORD_BYTES: usize = 4 * REAL_BYTES;

/** `addresses` is where an `Indices` field lies. */
function addressIn(addresses: usize, k: usize): usize {
  return load<usize>(addresses + 4 * k);
}

/** One real for each lane, from `offset` past the lane's address. */
export function gatherReals(addresses: usize, offset: usize): Real {
  if (!SINGLE) {
    return v128.load64_lane(addressIn(addresses, 1) + offset, v128.load64_zero(addressIn(addresses, 0) + offset), 1);
  }
  const first = v128.load32_zero(addressIn(addresses, 0) + offset);
  const two = v128.load32_lane(addressIn(addresses, 1) + offset, first, 1);
  const three = v128.load32_lane(addressIn(addresses, 2) + offset, two, 2);
  return v128.load32_lane(addressIn(addresses, 3) + offset, three, 3);
}

/** Where a row lies, of records at the given addresses. In double precision a record fills two rows. */
export function scatteredRow(addresses: usize, row: usize): usize {
  return SINGLE ? addressIn(addresses, row) : addressIn(addresses, row & 1) + 16 * (row >> 1);
}

/** Where a row lies, of records that are `stride` apart. */
export function stridedRow(first: usize, stride: usize, row: usize): usize {
  return SINGLE ? first + row * stride : first + (row & 1) * stride + 16 * (row >> 1);
}

function low(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function high(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

/** Component 0 to 3 of the records in four rows. */
export function component(k: i32, r0: v128, r1: v128, r2: v128, r3: v128): Real {
  const a = k < 2 ? (SINGLE ? zipLow(r0, r1) : r0) : SINGLE ? zipHigh(r0, r1) : r2;
  const b = k < 2 ? (SINGLE ? zipLow(r2, r3) : r1) : SINGLE ? zipHigh(r2, r3) : r3;
  return k & 1 ? high(a, b) : low(a, b);
}

/** Row 0 to 3 of the records with these components. A transposition is its own inverse. */
export function row(k: i32, x: Real, y: Real, z: Real, w: Real): v128 {
  return component(k, x, y, z, w);
}
