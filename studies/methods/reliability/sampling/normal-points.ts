import type { Generator } from '../../designs/generator.js';
import { normalQuantiles } from '../../../../src/maths/normal-quantile.js';
import type { Vector } from '../../../../src/maths/dense.js';

export function normalPoint(dimension: number, generator: Generator): Vector {
  return normalQuantiles(generator.uniforms(dimension));
}

export function normalPoints(count: number, dimension: number, generator: Generator): Vector[] {
  return Array.from({ length: count }, () => normalPoint(dimension, generator));
}

/** Indices drawn in proportion to their weights, by one evenly spaced comb. */
export function resampled(weights: ArrayLike<number>, count: number, generator: Generator): number[] {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  const offset = generator.uniform();
  let [index, reached] = [0, weights[0]];
  return Array.from({ length: count }, (_, tooth) => {
    while (reached < ((tooth + offset) / count) * total && index < weights.length - 1) reached += weights[++index];
    return index;
  });
}
