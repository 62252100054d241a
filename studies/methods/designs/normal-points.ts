import { nearest, norm, scaled, sumOf, type Vector } from '../../../src/maths/dense.js';
import type { Generator } from '../../../src/maths/generator.js';
import { normalQuantiles } from '../../../src/maths/standard-normal.js';
import type { PointStream } from './design.js';
import { randomDesign } from './designs.js';
import { MAX_SOBOL_DIMENSION, sobol } from './sobol.js';

export function normalPoint(dimension: number, generator: Generator): Vector {
  return normalQuantiles(generator.uniforms(dimension));
}

export function normalPoints(count: number, dimension: number, generator: Generator): Vector[] {
  return Array.from({ length: count }, () => normalPoint(dimension, generator));
}

/** Indices drawn in proportion to their weights, by one evenly spaced comb. */
export function resampled(weights: ArrayLike<number>, count: number, generator: Generator): number[] {
  const total = sumOf(weights);
  const offset = generator.uniform();
  let [index, reached] = [0, weights[0]];
  return Array.from({ length: count }, (_, tooth) => {
    while (reached < ((tooth + offset) / count) * total && index < weights.length - 1) reached += weights[++index];
    return index;
  });
}

/** Standard normal columns that are as even as the dimension allows. More of them keep the earlier ones. */
export function evenNormals(dimension: number, generator: Generator): PointStream {
  const unit = (dimension <= MAX_SOBOL_DIMENSION ? sobol : randomDesign).points(dimension, Infinity, generator);
  return (count) => unit(count).map(normalQuantiles);
}

/** Points on a sphere, each as far as can be from the earlier ones. */
export function unexploredPoints(
  count: number,
  radius: number,
  earlier: readonly Vector[],
  generator: Generator,
): Vector[] {
  const candidates = normalPoints(200 + 2 * count, earlier[0].length, generator).map((u) =>
    scaled(u, radius / norm(u)),
  );
  let gaps = candidates.map((u) => nearest(u, earlier));
  return Array.from({ length: count }, () => {
    const chosen = candidates[gaps.indexOf(Math.max(...gaps))];
    gaps = gaps.map((gap, row) => Math.min(gap, nearest(candidates[row], [chosen])));
    return chosen;
  });
}
