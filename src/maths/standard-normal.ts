import erfc from '@stdlib/math-base-special-erfc';
import { normalQuantile } from './normal-quantile.js';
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
