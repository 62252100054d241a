import type { Generator } from '../designs/generator.js';
import type { Allowance } from '../allowance.js';
import type { CriterionColumns } from '../reliability/limit-state.js';
import type { Interval } from '../reliability/method.js';
import type { JointSpace } from '../robust/joint-space.js';

export interface WindowTask {
  space: JointSpace;
  columns: CriterionColumns;
  /** Points along each axis. */
  grid: number;
  /** Parts at each point. */
  samples: number;
  evaluator: Allowance;
  generator: Generator;
  warn(message: string): void;
}

/** The probability of a good part at one point of the grid. */
export interface Cell {
  good: number;
  interval: Interval;
}

/** How the surrogate did on fresh runs, before it learned from them. */
export interface Validation {
  runs: number;
  /** Runs whose outcome it had wrong, and how many of those it had been sure of. */
  wrong: number;
  surely_wrong: number;
  /** The share of the margins that lay within their 95 % intervals. */
  covered: number;
}

export interface WindowMap {
  status: string;
  /** In the order of `gridShares`. */
  cells: Cell[];
  validation?: Validation;
  /** The designs that were run, and whether the part was good. */
  runs?: { x: number; y: number; good: boolean }[];
}

/** Shares of the two ranges, with the first changing fastest. */
export function gridShares(size: number): number[][] {
  return Array.from({ length: size ** 2 }, (_, k) => [(k % size) / (size - 1), Math.floor(k / size) / (size - 1)]);
}
