import erfc from '@stdlib/math-base-special-erfc';
import { Tabulated } from './tabulated.js';

/** Keeps its relative accuracy for negative `u`; write `normalCdf(-u)` for the upper tail. */
export function normalCdf(u: number): number {
  return 0.5 * erfc(-u * Math.SQRT1_2);
}

/** The density at `u` over the tail beyond it, which is also the mean of that tail. */
export function normalHazard(u: number): number {
  return Math.exp(-0.5 * u ** 2) / Math.sqrt(2 * Math.PI) / normalCdf(-u);
}

/** The standard normal value with these two tail probabilities. Only the smaller one has all its digits. */
export function normalOfTails(below: number, above: number): number {
  return below <= above ? normalQuantile(below) : -normalQuantile(above);
}

/** The exponential variable of mean 1 whose standard normal image is `u`. */
export const UNIT_EXPONENTIAL = new Tabulated((u) => (u > 0 ? -Math.log(normalCdf(-u)) : -Math.log1p(-normalCdf(u))));

/** The standard normal value whose lower tail has the probability `exp(logP)`. */
export function normalOfLogCdf(logP: number): number {
  return normalOfTails(Math.exp(logP), -Math.expm1(logP));
}

/**
 * The trapezoid rule for expectations over a standard normal variable. With the Gaussian weight it converges
 * exponentially for smooth functions, and needs no table.
 */
const NORMAL_RULE = ((step: number, reach: number) => {
  const nodes = Array.from({ length: (2 * reach) / step + 1 }, (_, index) => index * step - reach);
  return nodes.map((u) => ({ u, weight: (step * Math.exp(-0.5 * u * u)) / Math.sqrt(2 * Math.PI) }));
})(0.25, 10);

export function normalExpectation(of: (u: number) => number): number {
  let sum = 0;
  for (const { u, weight } of NORMAL_RULE) sum += weight * of(u);
  return sum;
}

// Wichura's algorithm AS 241, good to 16 digits. Every sampled value passes through it, and it is several times faster
// than the inverse error function. Each table has a numerator's eight coefficients, highest first, then a denominator's.

// prettier-ignore
const CENTRE = Float64Array.of(
  2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987,
  13731.69376550946, 1971.5909503065513, 133.14166789178438, 3.3871328727963665,
  5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597,
  5394.196021424751, 687.1870074920579, 42.31333070160091, 1.0,
);
// prettier-ignore
const NEAR_TAIL = Float64Array.of(
  0.0007745450142783414, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684,
  3.6478483247632045, 5.769497221460691, 4.630337846156546, 1.4234371107496835,
  1.0507500716444169e-09, 0.0005475938084995345, 0.015198666563616457, 0.14810397642748008,
  0.6897673349851, 1.6763848301838038, 2.053191626637759, 1.0,
);
// prettier-ignore
const FAR_TAIL = Float64Array.of(
  2.0103343992922881e-07, 2.7115555687434876e-05, 0.0012426609473880784, 0.026532189526576124,
  0.29656057182850487, 1.7848265399172913, 5.463784911164114, 6.657904643501103,
  2.0442631033899397e-15, 1.421511758316446e-07, 1.8463183175100548e-05, 0.0007868691311456133,
  0.014875361290850615, 0.1369298809227358, 0.599832206555888, 1.0,
);

function rational(table: Float64Array, x: number): number {
  let numerator = table[0];
  let denominator = table[8];
  for (let term = 1; term < 8; term++) {
    numerator = numerator * x + table[term];
    denominator = denominator * x + table[8 + term];
  }
  return numerator / denominator;
}

export function normalQuantile(p: number): number {
  const offset = p - 0.5;
  if (Math.abs(offset) <= 0.425) return offset * rational(CENTRE, 0.180625 - offset * offset);
  const depth = Math.sqrt(-Math.log(Math.min(p, 1 - p)));
  const size =
    depth <= 5 ? rational(NEAR_TAIL, depth - 1.6) : depth === Infinity ? depth : rational(FAR_TAIL, depth - 5);
  return offset < 0 ? -size : size;
}

/** Turns uniform values into standard normal ones. */
export function normalQuantiles(uniform: Float64Array): Float64Array {
  const normal = new Float64Array(uniform.length);
  for (let row = 0; row < normal.length; row++) normal[row] = normalQuantile(uniform[row]);
  return normal;
}
