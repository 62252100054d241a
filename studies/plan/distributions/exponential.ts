import { momentsOf, type Family } from './distribution.js';
import { normalOfLogCdf, UNIT_EXPONENTIAL } from '../../../src/maths/standard-normal.js';

/** Starts at mean - std. */
export const exponential: Family = (parameters) => {
  const { mean, std } = momentsOf(parameters);
  const start = mean - std;
  return {
    mean,
    std,
    fromNormal: (u) => start + std * UNIT_EXPONENTIAL.at(u),
    quantile: (p) => start - std * Math.log(1 - p),
    toNormal: (x) => -normalOfLogCdf(Math.min(start - x, 0) / std),
  };
};
