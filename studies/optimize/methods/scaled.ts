import { rowsOf, type Trial } from '../problem.js';
import type { Search } from '../search.js';

/** The objective from that of `origin`, and the constraints with their margin, each over its scale. */
export function scaledRows({ judge, problem }: Search, trial: Trial, origin: Trial): number[] {
  return rowsOf(trial).map((value, row) => {
    if (row === 0) return (value - origin.objective) / judge.scale(0);
    return value / judge.scale(row) + (problem.equalities[row - 1] ? 0 : judge.margin);
  });
}

/** How much worse than 0 each constraint is. */
export function excesses(constraints: readonly number[], equalities: readonly boolean[]): number[] {
  return constraints.map((value, k) => (equalities[k] ? Math.abs(value) : Math.max(0, value)));
}

/** Calls of NLopt in one descent. The budget mostly ends it sooner, but calls at known points cost none. */
export const mostCalls = ({ dimension }: Search): number => 1000 * (dimension + 1);
