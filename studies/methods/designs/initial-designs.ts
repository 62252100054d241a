import { scaled, transposed, type Vector } from '../../../src/maths/dense.js';
import type { Generator } from '../../../src/maths/generator.js';
import { normalQuantiles } from '../../../src/maths/standard-normal.js';
import type { JointSpace } from '../space.js';
import { optimizedLatinHypercube } from './latin-hypercube.js';

/** The first runs reach about this far into every tail. */
const FIRST_REACH = 3;

export const firstCount = (dimension: number): number => Math.max(12, Math.min(2 * dimension + 2, dimension + 30));

/** The medians, and a Latin hypercube that is stretched into the tails: at most `most` points, but at least two. */
export function firstPoints(dimension: number, most: number, generator: Generator): Vector[] {
  const count = Math.max(Math.min(firstCount(dimension), most), 2);
  const unit = optimizedLatinHypercube.points(dimension, count - 1, generator)(count - 1);
  const stretch = Math.sqrt(1 + FIRST_REACH ** 2 / dimension);
  return [new Float64Array(dimension), ...transposed(unit.map((axis) => scaled(normalQuantiles(axis), stretch)))];
}

/** A Latin hypercube of at most `most` points in a `JointSpace`. */
export function firstJointPoints({ variables }: JointSpace, most: number, generator: Generator): Vector[] {
  const [design, random] = [variables.design.length, variables.random.length];
  const count = Math.max(Math.min(4 * (design + random + 1), most), 2);
  const unit = optimizedLatinHypercube.points(design + random, count, generator)(count);
  const stretch = Math.sqrt(1 + (FIRST_REACH - 1) ** 2 / random);
  return transposed(unit.map((column, axis) => (axis < design ? column : scaled(normalQuantiles(column), stretch))));
}
