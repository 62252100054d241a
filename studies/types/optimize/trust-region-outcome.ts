import { sumOf } from '../../../src/maths/dense.js';
import { hasValues } from '../../methods/optimize/problem.js';
import type { Outcome } from '../../methods/optimize/strategy.js';
import type { Optimum } from './findings.js';

/** A trust region corrects slopes that are ten times too steep, but not a hundred. */
const MOST_OVERSTATED = 30;
/** The cosine from which a step tests the gradient. One along an active limit may rightly change nothing. */
const ALONG = 0.5;

/** The first slopes set the gain that counts. If no step bears them out, every true gain has passed for a ripple. */
export function trustRegionOutcome({ search: { trials, ranking }, outcome }: Optimum): Outcome {
  if (outcome !== 'converged') return outcome;
  const [first, ...others] = trials.filter(hasValues);
  const secants = others.flatMap(({ at, objective }) => {
    const step = at.map((value, axis) => value - first.at[axis]);
    const length = Math.hypot(...step);
    const promised = sumOf(ranking.firstGradient.map((slope, axis) => slope * step[axis]));
    return length > 0
      ? { promised: Math.abs(promised) / length, met: Math.abs(objective - first.objective) / length }
      : [];
  });
  const isTested = secants.some(({ promised }) => promised > ALONG * ranking.scale(0));
  return isTested && secants.every(({ met }) => MOST_OVERSTATED * met < ranking.scale(0)) ? 'misled' : 'levelled';
}
