import { positiveMomentsOf, type Family } from './distribution.js';
import { gammainc, gammaincinv } from '../../../src/maths/special-functions.js';
import { normalCdf, normalOfTails } from '../../../src/maths/standard-normal.js';
import { Tabulated } from '../../../src/maths/tabulated.js';

export const gamma: Family = (parameters) => {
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
