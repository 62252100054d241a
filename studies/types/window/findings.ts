import type { Interval } from '../../../src/maths/intervals.js';
import { counted, legible, share } from '../../../src/text/wording.js';
import { gridShares, type Cell, type WindowMap, type WindowTask } from '../../methods/window/window.js';
import type { BaseFindings } from '../study-type.js';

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
    const toEdge = Math.min(x, y, 1 - x, 1 - y) + designs[1][0];
    return outside.reduce((depth, [a, b]) => Math.min(depth, Math.hypot(x - a, y - b)), toEdge) + 1e-6 * cells[k].good;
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

const MOST_DRAWN = 41;

function picture({ x, y, probability, target }: WindowFindings): string[] {
  const stride = Math.ceil(x.values.length / MOST_DRAWN);
  const thinned = <Item>(items: Item[]): Item[] => items.filter((_, k) => k % stride === 0);
  const mark = (good: number): string => (good >= target ? '#' : good >= 0.5 ? '+' : '.');
  const labels = thinned(y.values).map((value) => legible(value).padStart(10));
  return [
    `  ${y.variable}`,
    ...thinned(probability)
      .map((row, k) => `${labels[k]}  ${thinned(row).map(mark).join(' ')}`)
      .reverse(),
    `${' '.repeat(12)}${x.variable} from ${legible(x.values[0])} to ${legible(x.values.at(-1))}`,
    `${' '.repeat(12)}# meets the target, + most parts are good, . most are bad`,
  ];
}

export function summarizeWindow(findings: WindowFindings): string[] {
  const { best, target, window_share: inside, validation } = findings;
  const place = Object.entries(best.variables)
    .map(([name, value]) => `${name} ${legible(value)}`)
    .join(' and ');
  return [
    inside > 0
      ? `${share(inside)} of the designs give at least ${share(target)} good parts.`
      : `No design gives ${share(target)} good parts.`,
    `The ${inside > 0 ? 'middle of that window' : 'best'} is at ${place}, with ${best.interval.map(share).join(' to ')}.`,
    '',
    ...picture(findings),
    ...(validation
      ? [
          '',
          `On ${counted(validation.runs, 'fresh run')}, half of them close calls, the surrogate had ${validation.wrong} wrong, and had been sure of ${validation.surely_wrong} of those.`,
        ]
      : []),
  ];
}
