import { boundsOf, momentsOf, ParameterError, type Family } from './distribution.js';
import { betainc, betaincinv } from '../../../src/maths/special-functions.js';
import { normalCdf, normalOfTails } from '../../../src/maths/standard-normal.js';
import { Tabulated } from '../../../src/maths/tabulated.js';

export const beta: Family = (parameters) => {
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
