import { solveRising } from '../../../src/maths/solve-rising.js';
import { betainc, betaincinv, gammainc, gammaincinv, gammaln } from '../../../src/maths/special-functions.js';
import { normalCdf, normalOfLogCdf, normalOfTails, UNIT_EXPONENTIAL } from '../../../src/maths/standard-normal.js';
import { Tabulated } from '../../../src/maths/tabulated.js';
import {
  boundsOf,
  momentsOf,
  ParameterError,
  positiveMomentsOf,
  type Family,
  type Parameters,
} from './distribution.js';
import { truncatable } from './truncated.js';

export const normal: Family = (parameters) => {
  const { mean, std } = momentsOf(parameters);
  return { mean, std, fromNormal: (u) => mean + std * u, toNormal: (x) => (x - mean) / std };
};

/** `mean` and `std` are the variable's own, not its logarithm's. */
const lognormal: Family = (parameters) => {
  const { mean, std } = positiveMomentsOf(parameters);
  const logStd = Math.sqrt(Math.log1p((std / mean) ** 2));
  const logMean = Math.log(mean) - logStd ** 2 / 2;
  return {
    mean,
    std,
    fromNormal: (u) => Math.exp(logMean + logStd * u),
    toNormal: (x) => (Math.log(Math.max(x, 0)) - logMean) / logStd,
  };
};

const EULER_GAMMA = 0.5772156649015329;

/** Of the largest value: F(x) = exp(-exp(-(x - mode) / scale)). */
const gumbel: Family = (parameters) => {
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

/** With two parameters: F(x) = 1 - exp(-(x / scale)^shape). */
const weibull: Family = (parameters) => {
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

/** Starts at mean - std. */
const exponential: Family = (parameters) => {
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

const gamma: Family = (parameters) => {
  const { mean, std } = positiveMomentsOf(parameters);
  const shape = (mean / std) ** 2;
  const scale = mean / shape;
  const tail = (x: number, upper: boolean): number => gammainc(x / scale, shape, true, upper);
  const unscaled = new Tabulated((u) => gammaincinv(normalCdf(-Math.abs(u)), shape, u > 0));
  return {
    mean,
    std,
    fromNormal: (u) => scale * unscaled.at(u),
    toNormal: (x) => (x <= 0 ? -Infinity : normalOfTails(tail(x, false), tail(x, true))),
  };
};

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

const beta: Family = (parameters) => {
  const [lower, upper] = boundsOf(parameters);
  const { mean, std } = momentsOf(parameters);
  if (!(lower < mean && mean < upper)) throw new ParameterError(`mean (${mean}) must lie between lower and upper`);
  const largestStd = Math.sqrt((mean - lower) * (upper - mean));
  if (std >= largestStd) {
    throw new ParameterError(
      `std is ${std}, but these bounds and this mean need less than ${largestStd.toPrecision(4)}`,
    );
  }
  const width = upper - lower;
  const concentration = (largestStd / std) ** 2 - 1;
  const a = (concentration * (mean - lower)) / width;
  const b = concentration - a;
  const share = new Tabulated((u) => betaincinv(normalCdf(-Math.abs(u)), a, b, u > 0));
  const tail = (x: number, above: boolean): number =>
    betainc(Math.min(Math.max((x - lower) / width, 0), 1), a, b, true, above);
  return {
    mean,
    std,
    fromNormal: (u) => Math.min(lower + width * share.at(u), upper),
    toNormal: (x) => normalOfTails(tail(x, false), tail(x, true)),
  };
};

export const FAMILIES = {
  normal: truncatable(normal),
  lognormal: truncatable(lognormal),
  gumbel: truncatable(gumbel),
  weibull: truncatable(weibull),
  exponential: truncatable(exponential),
  gamma: truncatable(gamma),
  uniform,
  beta,
} satisfies Record<string, Family>;
