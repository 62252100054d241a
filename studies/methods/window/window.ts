import { transposed } from '../../../src/maths/dense.js';
import type { Generator } from '../../../src/maths/generator.js';
import { binomialInterval, type Interval } from '../../../src/maths/intervals.js';
import { evenNormals } from '../designs/normal-points.js';
import type { BudgetedEvaluator } from '../method.js';
import type { CriterionColumns } from '../reliability/limit-state.js';
import { JointSpace } from '../space.js';

export interface WindowTask {
  space: JointSpace;
  columns: CriterionColumns;
  /** Points along each axis. */
  grid: number;
  /** Parts at each point. */
  samples: number;
  evaluator: BudgetedEvaluator;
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

/** Formulas need no surrogate. Every design gets the same parts, which keeps the map smooth. */
export async function sampleWindow(task: WindowTask): Promise<WindowMap> {
  const { space, columns, grid, samples, evaluator, generator } = task;
  const parts = transposed(evenNormals(space.variables.random.length, generator)(samples));
  const cells: Cell[] = [];
  // The study gives up if its first evaluations all fail, as they may in a corner. The middle is likelier to answer.
  const designs = gridShares(grid);
  for (let step = 0; step < designs.length; step++) {
    const k = (step + (designs.length >> 1)) % designs.length;
    const { values } = await evaluator.evaluate(space.points(JointSpace.at(designs[k], parts)));
    const good = values.get(columns.criterion)!.filter((met) => met === 0).length;
    cells[k] = { good: good / samples, interval: binomialInterval(good, samples) };
  }
  return { status: 'completed', cells };
}
