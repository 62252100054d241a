// What an optimizer sees of a plan: minimize f(x) over the unit cube, with g(x) <= 0 and h(x) = 0.
import type { Expression } from '../../plan/formulas/expression.js';
import type { Coordinates } from '../space.js';
import type { Sample } from '../surrogates/cokriging.js';

/** One evaluated design. */
export interface Trial {
  /** In the unit cube: 0 is a variable's lower bound, and 1 its upper. */
  at: Coordinates;
  /** To be minimized. */
  objective: number;
  /** An inequality holds at 0 or below, and an equality at 0. */
  constraints: readonly number[];
  /** Why the design has no values. They are NaN then. */
  failure?: string;
  /** Of the variables and the responses, by name. */
  values: ReadonlyMap<string, number>;
  /** Of the model, in the order of the plan's calls. */
  outputs?: readonly number[];
  /** The number of its evaluation in the study, from 1. */
  evaluation: number;
}

/** The gradients in the unit cube: of the objective, and then of each constraint. */
export type Jacobian = readonly (readonly number[])[];

/** What is known of a problem before anything is evaluated. */
export interface Traits {
  start: Coordinates;
  /** For each constraint. */
  equalities: readonly boolean[];
  /** Whether a design costs runs of a model, and so has their noise. */
  costly: boolean;
  /** How many designs' worth of evaluations one gradient costs. */
  slopeCost: number;
}

/** A model's outputs are smoother than the formulas that read them, which may square them or take their largest. */
export interface OutputSpace {
  /** Of every run so far that gave an answer, those of earlier searches included. */
  samples(): Sample[];
  outputsOf(trial: Trial): readonly number[];
  /** For each point, what `rowsOf` would give if the model had these outputs there. It costs no run. */
  rowsAt(points: readonly Coordinates[], outputs: number[][]): number[][];
}

/** Wait for one call before making the next. */
export interface Problem extends Traits {
  /** How many more designs the budget pays for. */
  remaining(): number;
  /** The designs run in parallel. `forSlopes` says that `slopes` may follow, which the same runs can then prepare. */
  evaluate(points: readonly Coordinates[], forSlopes: boolean): Promise<Trial[]>;
  /** Takes trials that `evaluate` gave. Gives nothing for one that has no finite gradient. */
  slopes(trials: readonly Trial[]): Promise<(Jacobian | undefined)[]>;
  /** Where each design is one run of a model. */
  outputs?: OutputSpace;
  /** Another search, before or after this one, tests the end. */
  isBrief?: boolean;
}

export const hasValues = (trial: Trial): boolean => trial.failure === undefined;

/** The objective, and then each constraint. */
export const rowsOf = (trial: Trial): number[] => [trial.objective, ...trial.constraints];

export const clamped = (at: Coordinates): Coordinates => at.map((value) => Math.min(1, Math.max(0, value)));

/** The largest difference along any axis. */
export const distance = (a: Coordinates, b: Coordinates): number =>
  a.reduce((most, value, axis) => Math.max(most, Math.abs(value - b[axis])), 0);

export interface Constraint {
  /** As written. Comparisons that `and` joins are constraints of their own, and share it. */
  text: string;
  /** Negative where an inequality holds, and 0 where an equality does. */
  margin: Expression;
  isEquality: boolean;
}

/** What the plan asks for. */
export interface Goal {
  sense: 'minimize' | 'maximize';
  /** The objective as written. */
  text: string;
  objective: Expression;
  constraints: Constraint[];
}
