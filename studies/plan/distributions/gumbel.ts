import { momentsOf, type Family } from './distribution.js';
import { normalOfLogCdf, UNIT_EXPONENTIAL } from '../../../src/maths/standard-normal.js';

const EULER_GAMMA = 0.5772156649015329;

/** Of the largest value: F(x) = exp(-exp(-(x - mode) / scale)). */
export const gumbel: Family = (parameters) => {
  const { mean, std } = momentsOf(parameters);
  const scale = (std * Math.sqrt(6)) / Math.PI;
  const mode = mean - EULER_GAMMA * scale;
  return {
    mean,
    std,
    fromNormal: (u) => mode - scale * Math.log(UNIT_EXPONENTIAL.at(-u)),
    quantile: (p) => mode - scale * Math.log(-Math.log(p)),
    toNormal: (x) => normalOfLogCdf(-Math.exp((mode - x) / scale)),
  };
};
