// Logarithms and powers in every lane, from series that are cut where they pass the precision in use.
import { Real, max, splat } from './lanes';

function horner(x: Real, c0: f64, c1: f64, c2: f64, rest: Real): Real {
  return splat(c0) + x * (splat(c1) + x * (splat(c2) + x * rest));
}

/** For positive x. */
export function log2(x: Real): Real {
  // Splits x into 2^exponent times a mantissa between sqrt(1/2) and sqrt(2).
  const shifted = SINGLE ? i32x4.sub(x, splat(Math.SQRT1_2)) : i64x2.sub(x, splat(Math.SQRT1_2));
  const exponent = SINGLE ? i32x4.shr_s(shifted, 23) : i64x2.shr_s(shifted, 52);
  const mantissa = SINGLE ? i32x4.sub(x, i32x4.shl(exponent, 23)) : i64x2.sub(x, i64x2.shl(exponent, 52));
  const whole = SINGLE
    ? f32x4.convert_i32x4_s(exponent)
    : f64x2.convert_low_i32x4_s(v128.shuffle<i32>(exponent, exponent, 0, 2, 0, 2));
  // log(m) = 2 artanh(s)
  const s = (mantissa - splat(1)) / (mantissa + splat(1));
  const s2 = s * s;
  const rest = SINGLE
    ? splat(1.0 / 7)
    : horner(s2, 1.0 / 7, 1.0 / 9, 1.0 / 11, horner(s2, 1.0 / 13, 1.0 / 15, 1.0 / 17, splat(1.0 / 19)));
  return whole + splat(2 / Math.LN2) * s * horner(s2, 1, 1.0 / 3, 1.0 / 5, rest);
}

/** For x below 127. Results under 2^-100 are raised to that, which keeps them normal numbers. */
export function exp2(x: Real): Real {
  const bounded = max(x, splat(-100));
  // Adding this rounds to a whole number, and leaves that number in the low bits.
  const rounder = splat(SINGLE ? 12582912 : 6755399441055744);
  const rounded = bounded + rounder;
  const r = (bounded - (rounded - rounder)) * splat(Math.LN2);
  const last = horner(r, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, splat(1.0 / 479001600));
  const rest = SINGLE ? splat(1.0 / 720) : horner(r, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, last);
  const fraction = horner(r, 1, 1, 0.5, horner(r, 1.0 / 6, 1.0 / 24, 1.0 / 120, rest));
  return SINGLE ? i32x4.add(fraction, i32x4.shl(rounded, 23)) : i64x2.add(fraction, i64x2.shl(rounded, 52));
}

/** For a base of zero or more. */
export function power(base: Real, exponent: Real): Real {
  return exp2(exponent * log2(max(base, splat(1e-30))));
}
