import { momentsOf, type Family } from './distribution.js';

export const normal: Family = (parameters) => {
  const { mean, std } = momentsOf(parameters);
  return { mean, std, fromNormal: (u) => mean + std * u, toNormal: (x) => (x - mean) / std };
};
