import type { Generator } from '../../designs/generator.js';
import { optimizedLatinHypercube } from '../../designs/latin-hypercube.js';
import { normalQuantiles } from '../../../../src/maths/normal-quantile.js';
import type { Views } from '../../surrogates/chosen-kriging.js';
import { norm, scaled, transposed, type Vector } from '../../../../src/maths/dense.js';
import type { RandomSpace } from '../../../plan/variables/spaces.js';
import { normalPoints } from '../sampling/normal-points.js';
import { nearest } from './margin-surrogate.js';

/** The first runs reach about this far into every tail. */
const FIRST_REACH = 3;

/** The medians, and a Latin hypercube that is stretched into the tails. */
export function firstPoints(count: number, dimension: number, generator: Generator): Vector[] {
  const unit = optimizedLatinHypercube.points(dimension, count - 1, generator)(count - 1);
  const stretch = Math.sqrt(1 + FIRST_REACH ** 2 / dimension);
  return [new Float64Array(dimension), ...transposed(unit.map((axis) => scaled(normalQuantiles(axis), stretch)))];
}

/** A Latin hypercube of at most `most` points in a `JointSpace`. */
export function firstJointPoints(design: number, random: number, most: number, generator: Generator): Vector[] {
  const count = Math.max(Math.min(4 * (design + random + 1), most), 2);
  const unit = optimizedLatinHypercube.points(design + random, count, generator)(count);
  const stretch = Math.sqrt(1 + (FIRST_REACH - 1) ** 2 / random);
  return transposed(unit.map((column, axis) => (axis < design ? column : scaled(normalQuantiles(column), stretch))));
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

/** A margin may be simpler in the variables themselves than in standard normal coordinates. */
export function viewsIn(space: RandomSpace): (points: readonly Vector[]) => Views {
  const straight = space.distributions.every(
    ({ fromNormal, mean, std }) => Math.abs(fromNormal(2) - mean - 2 * std) < 1e-6 * std,
  );
  if (straight) return (points) => [points];
  return (points) => {
    const { values } = space.points(transposed(points));
    return [points, transposed(space.names.map((name) => values.get(name)!))];
  };
}
