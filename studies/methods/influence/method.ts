import { clamp, norm, scaled, solveLower, vectorOf, type Vector } from '../../../src/maths/dense.js';
import type { Interval } from '../../../src/maths/intervals.js';
import type { Distribution } from '../../plan/distributions/distribution.js';
import { uniform } from '../../plan/distributions/families.js';
import type { Points } from '../../plan/evaluator.js';
import type { Column } from '../../plan/formulas/interpreter.js';
import { designPoints, RandomSpace, type Variables } from '../../plan/variables/variables.js';
import type { MethodResult, PreparedMethod } from '../method.js';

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
  const valuesOf = (column: Column, axis: number): Column => column.map(distributions[axis].fromNormal);
  const names = variables.design.map(({ name }) => name);
  return { names, distributions, points: (normal) => designPoints(variables, normal.map(valuesOf)) };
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

interface InfluenceProblem {
  factors: Factors;
  responses: readonly string[];
  costly: boolean;
  samples?: number;
  budget: number;
}

/** One variable's influence on one response. */
export interface Influence {
  /** The share of the variance that the variable explains alone. Morris's method gives none. */
  first: number | null;
  /** The share that would be left if all the others were fixed. */
  total: number;
  first_interval?: Interval;
  total_interval: Interval;
  /** Morris's measures, for a change over the variable's whole range of quantiles. */
  mu_star?: number;
  mu?: number;
  sigma?: number;
}

export interface Indices extends MethodResult {
  samples: number;
  /** By response, and then by variable. */
  indices: Record<string, Record<string, Influence>>;
  /** From `pce`, by response. `error` is the share of the variance that cross-validation leaves unexplained. */
  validation?: Record<string, { error: number; degree: number; terms: number }>;
}

export interface InfluenceMethod {
  /** The fewest evaluations that it can work with. */
  least(factors: Factors): number;
  prepare(problem: InfluenceProblem): PreparedMethod<Indices>;
}

export const asShare = (value: number): number => clamp(value, 0, 1);
