import type { Interval } from '../../../src/maths/intervals.js';
import { normalQuantile } from '../../../src/maths/standard-normal.js';
import type { Expression } from '../../plan/formulas/expression.js';
import type { RandomSpace } from '../../plan/variables/variables.js';
import type { GradientSetup } from '../gradients/settings.js';
import type { MethodResult, PreparedMethod, StudyContext } from '../method.js';
import type { Moments } from '../statistics.js';

export interface ReliabilityProblem extends StudyContext {
  space: RandomSpace;
  /** 1 where a part fails, else 0. */
  criterion: Expression;
  samples?: number;
  targetCov?: number;
  /** Reads the plan's keys for gradients. Only a method that takes gradients calls it. */
  gradients(): GradientSetup;
  /** False where the plan asks for differences. */
  mayUseGuide?: boolean;
  /** Runs in a round of learning. */
  batch?: number;
  /** A solver, or keys to lay over the plan's model. */
  cheapModel?: string | Record<string, unknown>;
  /** `max_evaluations`; infinite if the plan sets none. */
  budget: number;
}

/** The estimate as it stood after so many evaluations. */
export interface ConvergencePoint {
  evaluations: number;
  pf: number;
  interval?: Interval;
}

/** The likeliest way to fail within one region of failure. Maps are by random variable. */
export interface DesignPoint {
  /** Its distance from the medians in standard normal coordinates; negative where the median part fails. */
  beta: number;
  variables: Record<string, number>;
  /** Each variable's standard normal image. */
  u: Record<string, number>;
  /** Importance factors: they sum to 1. */
  importance: Record<string, number>;
  margin: number;
  on_limit_state: boolean;
  /** Positive where the limit state bends away from the medians. */
  curvatures?: number[];
}

export interface Estimate extends MethodResult {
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
  convergence?: ConvergencePoint[];
  /** The nearest first. */
  design_points?: DesignPoint[];
  /** From `sorm`: the estimate before the curvatures. */
  pf_form?: number;
  /** From `subset`: the probability of each level of its first pass. */
  levels?: number[];
  /** From `active-learning`: the interval without the sampling error, and the scatter of a run about the surrogate. */
  surrogate?: { interval: Interval; noise: number[]; checked_points: number };
  /** From `multi-fidelity`. */
  fidelities?: {
    cheap_model: string;
    accurate_evaluations: number;
    cheap_evaluations: number;
    correlation: number | null;
  };
  /** From `auto`: what it took, why, and how the answer was checked. */
  method?: string;
  method_reason?: string;
  method_check?: string;
}

export type ReliabilityMethod = (problem: ReliabilityProblem) => PreparedMethod<Estimate>;

/** Null where it is infinite. */
export function betaOf(pf: number): number | null {
  return pf > 0 && pf < 1 ? 0 - normalQuantile(pf) : null;
}

/** `pf` among the answered evaluations, given the part of `pf` that is the chance of getting no answer. */
export function excludingFailed(pf: number, unanswered: number): number {
  return unanswered < 1 ? Math.max(pf - unanswered, 0) / (1 - unanswered) : pf;
}
