import { rowsOf, type Trial } from './problem.js';
import type { Search } from './search.js';

/**
 * The objective from that of `origin`, and the constraints with their margin, each over its scale. A row that has
 * become less steep than its scale says gets less margin, which would otherwise be a long way.
 */
export function scaledRows(
  { judge, problem, margin }: Search,
  trial: Trial,
  origin: Trial,
  steepness?: readonly number[],
): number[] {
  return rowsOf(trial).map((value, row) => {
    if (row === 0) return (value - origin.objective) / judge.scale(0);
    return value / judge.scale(row) + (problem.equalities[row - 1] ? 0 : margin * Math.min(1, steepness?.[row] ?? 1));
  });
}

/** How much worse than 0 each constraint is. */
export function excesses(constraints: readonly number[], equalities: readonly boolean[]): number[] {
  return constraints.map((value, k) => (equalities[k] ? Math.abs(value) : Math.max(0, value)));
}

/** Calls of NLopt in one descent. The budget mostly ends it sooner, but calls at known points cost none. */
export const mostCalls = ({ dimension }: Search): number => 1000 * (dimension + 1);
