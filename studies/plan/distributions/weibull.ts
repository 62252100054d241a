import { positiveMomentsOf, type Family } from './distribution.js';
import { gammaln } from '../../../src/maths/special-functions.js';
import { normalOfLogCdf, UNIT_EXPONENTIAL } from '../../../src/maths/standard-normal.js';
import { solveRising } from '../../../src/maths/solve-rising.js';

/** With two parameters: F(x) = 1 - exp(-(x / scale)^shape). */
export const weibull: Family = (parameters) => {
  const { mean, std } = positiveMomentsOf(parameters);
  const logSecondMoment = (power: number): number => gammaln(1 + 2 * power) - 2 * gammaln(1 + power);
  const inverseShape = solveRising(logSecondMoment, Math.log1p((std / mean) ** 2), [0, 100]);
  const scale = mean * Math.exp(-gammaln(1 + inverseShape));
  return {
    mean,
    std,
    fromNormal: (u) => scale * Math.exp(inverseShape * Math.log(UNIT_EXPONENTIAL.at(u))),
    quantile: (p) => scale * Math.exp(inverseShape * Math.log(-Math.log1p(-p))),
    toNormal: (x) => -normalOfLogCdf(-((Math.max(x, 0) / scale) ** (1 / inverseShape))),
  };
};
