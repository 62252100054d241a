import type { Expression } from '../formulas/expression.js';
import type { Moments } from '../sample/statistics.js';
import type { BaseFindings, StudyContext, StudyRun } from '../study-type.js';
import type { RandomSpace } from '../variables/spaces.js';

export interface ReliabilityProblem extends StudyContext {
  space: RandomSpace;
  /** 1 where a part fails, else 0. A method hands this or the margin to `quantities.add`, and reads that column. */
  criterion: Expression;
  /** Continuous, and negative where a part fails. */
  margin: Expression;
  samples?: number;
  targetCov?: number;
  /** `max_evaluations`; infinite if the plan sets none. */
  budget: number;
}

export type Interval = [number, number];

export interface Estimate extends BaseFindings {
  /** Failed evaluations count as failed parts. */
  pf: number;
  /** The estimate's standard error over `pf`. Null while `pf` is 0. */
  cov?: number | null;
  /** Holds the true `pf` with 95 % confidence. */
  interval?: Interval;
  /** From a plain sample: its size, and how many of its parts failed, failed evaluations included. */
  samples?: number;
  failures?: number;
  /** `pf` among the evaluations that gave an answer. */
  pf_excluding_failed: number;
  /** Of the responses, where the points follow the variables' own distributions. */
  statistics?: Record<string, Moments>;
}

export type ReliabilityMethod = (problem: ReliabilityProblem) => StudyRun<Estimate>;
