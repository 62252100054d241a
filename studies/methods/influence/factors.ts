import type { Distribution } from '../../plan/distributions/distribution.js';
import { uniform } from '../../plan/distributions/uniform.js';
import type { Points } from '../../plan/evaluator.js';
import type { Column } from '../../plan/formulas/interpreter.js';
import { norm, scaled, solveLower, vectorOf, type Vector } from '../../../src/maths/dense.js';
import { designPoints, RandomSpace } from '../../plan/variables/spaces.js';
import type { Variables } from '../../plan/variables/variables.js';

/** The variables whose influence is asked for, as a function of independent standard normal coordinates. */
export interface Factors {
  names: readonly string[];
  distributions: readonly Distribution[];
  points(normal: readonly Column[]): Points;
  /** Where they are correlated: the rows of the matrix that turns the coordinates into their standard normal images. */
  factor?: Vector[];
}

/** Design variables are taken as uniform over their ranges. */
export function factorsOf(variables: Variables, over: 'random' | 'design'): Factors {
  if (over === 'random') return new RandomSpace(variables);
  const distributions = variables.design.map(({ lower, upper }) => uniform({ lower, upper }));
  return {
    names: variables.design.map(({ name }) => name),
    distributions,
    points: (normal) =>
      designPoints(
        variables,
        normal.map((column, axis) => column.map(distributions[axis].fromNormal)),
      ),
  };
}

/** Unit directions: the one that alone sets a variable, and the one that changes it and no other. */
export function directionsOf({ names, factor }: Factors, axis: number): { setting: Vector; changing: Vector } {
  const own = vectorOf(names.length, (k) => Number(k === axis));
  if (!factor) return { setting: own, changing: own };
  const changing = solveLower(factor, own);
  return {
    setting: vectorOf(names.length, (k) => factor[axis][k] ?? 0),
    changing: scaled(changing, 1 / norm(changing)),
  };
}
