import { normalCdf, normalExpectation, normalOfTails } from '../../../src/maths/standard-normal.js';
import { boundsOf, ParameterError, type Distribution, type Family } from './distribution.js';

/** Below this, the bounds are surely a slip, such as another unit. */
const LEAST_KEPT_PROBABILITY = 1e-15;

function probabilityBetween(from: number, to: number): number {
  return Math.max(from > 0 ? normalCdf(-from) - normalCdf(-to) : normalCdf(to) - normalCdf(from), 0);
}

function truncate(parent: Distribution, lower: number, upper: number): Distribution {
  const from = lower === -Infinity ? lower : parent.toNormal(lower);
  const to = upper === Infinity ? upper : parent.toNormal(upper);
  const kept = probabilityBetween(from, to);
  if (!(kept > LEAST_KEPT_PROBABILITY)) {
    throw new ParameterError(`lower and upper cut off the whole distribution; move them nearer to ${parent.mean}`);
  }
  const [cutBelow, cutAbove] = [normalCdf(from), normalCdf(-to)];
  const fromNormal = (u: number): number => {
    const parentU = normalOfTails(cutBelow + kept * normalCdf(u), cutAbove + kept * normalCdf(-u));
    return Math.min(Math.max(parent.fromNormal(parentU), lower), upper);
  };
  const toNormal = (x: number): number => {
    const parentU = parent.toNormal(x);
    return normalOfTails(probabilityBetween(from, parentU) / kept, probabilityBetween(parentU, to) / kept);
  };
  const mean = normalExpectation(fromNormal);
  return { mean, std: Math.sqrt(normalExpectation((u) => (fromNormal(u) - mean) ** 2)), fromNormal, toNormal };
}

/** Lets `lower` and `upper` cut a family off. Its other parameters describe it before the cut. */
export function truncatable(family: Family): Family {
  return (parameters) => {
    const { lower = -Infinity, upper = Infinity } = parameters;
    const parent = family(parameters);
    return lower === -Infinity && upper === Infinity ? parent : truncate(parent, ...boundsOf({ lower, upper }));
  };
}
