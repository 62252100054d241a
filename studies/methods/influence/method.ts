import type { Interval } from '../reliability/method.js';
import type { BaseFindings, StudyRun } from '../../types/study-type.js';
import type { Factors } from './factors.js';

export interface InfluenceProblem {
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

export interface Indices extends BaseFindings {
  samples: number;
  /** By response, and then by variable. */
  indices: Record<string, Record<string, Influence>>;
  /** From `pce`, by response. `error` is the share of the variance that cross-validation leaves unexplained. */
  validation?: Record<string, { error: number; degree: number; terms: number }>;
}

export interface InfluenceMethod {
  /** The fewest evaluations that it can work with. */
  least(factors: Factors): number;
  prepare(problem: InfluenceProblem): StudyRun<Indices>;
}

export const asShare = (value: number): number => Math.min(Math.max(value, 0), 1);

export function byName<Value>(
  names: readonly string[],
  value: (name: string, index: number) => Value,
): Record<string, Value> {
  return Object.fromEntries(names.map((name, index) => [name, value(name, index)]));
}
