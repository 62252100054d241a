import { positiveMomentsOf, type Family } from './distribution.js';

/** `mean` and `std` are the variable's own, not its logarithm's. */
export const lognormal: Family = (parameters) => {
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
