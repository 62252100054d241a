// Vectors of reals, one item (an element, a node) in each lane. The build inlines every function without a loop.

export type Real = v128;
/** All bits set in the lanes where a comparison holds. `value & mask` zeroes the other lanes. */
export type Mask = v128;
/** One 32-bit integer or address for each lane, packed from the start. */
export type Indices = v128;

export const LANES: i32 = SINGLE ? 4 : 2;
export const REAL_BYTES: usize = SINGLE ? 4 : 8;

export function splat(value: f64): Real {
  return SINGLE ? f32x4.splat(<f32>value) : f64x2.splat(value);
}

export function sqrt(a: Real): Real {
  return SINGLE ? f32x4.sqrt(a) : f64x2.sqrt(a);
}

export function abs(a: Real): Real {
  return SINGLE ? f32x4.abs(a) : f64x2.abs(a);
}

/** A NaN in `a` comes through, and one in `b` does not. The same holds for `max`. */
export function min(a: Real, b: Real): Real {
  return SINGLE ? f32x4.pmin(a, b) : f64x2.pmin(a, b);
}

export function max(a: Real, b: Real): Real {
  return SINGLE ? f32x4.pmax(a, b) : f64x2.pmax(a, b);
}

export function choose(mask: Mask, whereSet: Real, elsewhere: Real): Real {
  return v128.bitselect(whereSet, elsewhere, mask);
}

/** Bit k is set where lane k of the mask is. */
export function laneBits(mask: Mask): i32 {
  return SINGLE ? i32x4.bitmask(mask) : i64x2.bitmask(mask);
}

export function any(mask: Mask): bool {
  return v128.any_true(mask);
}

export function dot(ax: Real, ay: Real, az: Real, bx: Real, by: Real, bz: Real): Real {
  return ax * bx + ay * by + az * bz;
}

export function lane(a: Real, k: i32): f64 {
  if (!SINGLE) return k === 0 ? f64x2.extract_lane(a, 0) : f64x2.extract_lane(a, 1);
  if (k < 2) return k === 0 ? f32x4.extract_lane(a, 0) : f32x4.extract_lane(a, 1);
  return k === 2 ? f32x4.extract_lane(a, 2) : f32x4.extract_lane(a, 3);
}

export function withLane(a: Real, k: i32, value: f64): Real {
  const isLane = SINGLE ? i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(k)) : i64x2.eq(i64x2(0, 1), i64x2.splat(k));
  return choose(isLane, splat(value), a);
}

export function sumOfLanes(a: Real): f64 {
  return SINGLE ? lane(a, 0) + lane(a, 1) + (lane(a, 2) + lane(a, 3)) : lane(a, 0) + lane(a, 1);
}

export function leastOfLanes(a: Real): f64 {
  const least = Math.min(lane(a, 0), lane(a, 1));
  return SINGLE ? Math.min(least, Math.min(lane(a, 2), lane(a, 3))) : least;
}

export function greatestOfLanes(a: Real): f64 {
  return -leastOfLanes(-a);
}
