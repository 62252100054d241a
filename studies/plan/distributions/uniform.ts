import { boundsOf, momentsOf, ParameterError, type Family, type Parameters } from './distribution.js';
import { normalCdf, normalOfTails } from '../../../src/maths/standard-normal.js';

function rangeOf(parameters: Parameters): [number, number] {
  const { mean, std, cov, lower, upper } = parameters;
  if ((mean ?? std ?? cov) === undefined) return boundsOf(parameters);
  if ((lower ?? upper) !== undefined) {
    throw new ParameterError('lower and upper fix a uniform distribution; remove mean, std and cov');
  }
  const moments = momentsOf(parameters);
  const halfWidth = Math.sqrt(3) * moments.std;
  return [moments.mean - halfWidth, moments.mean + halfWidth];
}

export const uniform: Family = (parameters) => {
  const [lower, upper] = rangeOf(parameters);
  const width = upper - lower;
  return {
    mean: (lower + upper) / 2,
    std: width / Math.sqrt(12),
    fromNormal: (u) => (u < 0 ? lower + width * normalCdf(u) : upper - width * normalCdf(-u)),
    quantile: (p) => lower + width * p,
    toNormal: (x) => normalOfTails(Math.max(x - lower, 0) / width, Math.max(upper - x, 0) / width),
  };
};
