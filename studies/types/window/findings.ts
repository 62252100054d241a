import type { Interval } from '../../methods/reliability/method.js';
import type { BaseFindings } from '../study-type.js';
import { gridShares, type Cell, type WindowMap, type WindowTask } from '../../methods/window/task.js';

export interface WindowFindings extends BaseFindings, Omit<WindowMap, 'cells'> {
  method: string;
  /** The criterion, as written. */
  failure: string;
  x: { variable: string; values: number[] };
  y: { variable: string; values: number[] };
  /** Of a good part, and the ends of its 95 % interval: a row for each y, with an entry for each x. */
  probability: number[][];
  lower: number[][];
  upper: number[][];
  target: number;
  /** The share of the grid that meets the target. */
  window_share: number;
  /** The point that is furthest inside the window, or the best one if none meets the target. */
  best: { variables: Record<string, number>; probability: number; interval: Interval };
}

/** The edges of the ranges count as edges of the window: nothing is known beyond them. */
function deepest(cells: Cell[], designs: number[][], target: number): number {
  const outside = designs.filter((_, k) => cells[k].good < target);
  const merits = designs.map(([x, y], k) => {
    if (cells[k].good < target) return cells[k].good - 1;
    return (
      outside.reduce(
        (depth, [a, b]) => Math.min(depth, Math.hypot(x - a, y - b)),
        Math.min(x, y, 1 - x, 1 - y) + designs[1][0],
      ) +
      1e-6 * cells[k].good
    );
  });
  return merits.indexOf(Math.max(...merits));
}

export function findingsOf(
  { cells, status, ...rest }: WindowMap,
  { space, grid }: WindowTask,
  target: number,
): Omit<WindowFindings, 'method' | 'failure'> {
  const designs = gridShares(grid);
  const [x, y] = space.variables.design.map(({ name }, axis) => ({
    variable: name,
    values: designs.slice(0, grid).map(([share]) => space.designAt([share, share])[axis]),
  }));
  const rowsOf = (entry: (cell: Cell) => number): number[][] =>
    y.values.map((_, row) => cells.slice(row * grid, (row + 1) * grid).map(entry));
  const best = deepest(cells, designs, target);
  const [bestX, bestY] = space.designAt(designs[best]);
  return {
    status,
    target,
    window_share: cells.filter(({ good }) => good >= target).length / cells.length,
    best: {
      variables: { [x.variable]: bestX, [y.variable]: bestY },
      probability: cells[best].good,
      interval: cells[best].interval,
    },
    x,
    y,
    probability: rowsOf(({ good }) => good),
    lower: rowsOf(({ interval }) => interval[0]),
    upper: rowsOf(({ interval }) => interval[1]),
    ...rest,
  };
}
