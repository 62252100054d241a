// A table of which two columns are a curve. Its headings, if it has any, may tell which they are and in what units.
import { InputError } from '../../errors.js';
import { listOf, quote } from '../wording.js';
import { isNumeric } from './cell-numbers.js';
import { delimiterOf, isUnitRow, rowsOf, TableBody, type Row } from './table.js';

export interface Axis {
  name: string;
  /** What its heading may hold. Where several columns fit the first pattern, each further one narrows them down. */
  headings: RegExp[];
}

export interface CurveTable {
  body: TableBody;
  /** For each axis. */
  columns: { index: number; heading: string; line: number }[];
}

const MOST_COLUMNS = 100;

/** Throws an `InputError` where the columns cannot be told. */
export function curveTable(text: string, file: string, axes: [Axis, Axis]): CurveTable {
  const delimiter = delimiterOf(text);
  const rows = rowsOf(text, delimiter, file);
  const numeric = numericColumns(rows);
  const fail = (line: number, fault: string): never => {
    const message = `${fault}; write one column of ${axes[0].name} and one of ${axes[1].name}`;
    throw new InputError([{ file, line, message }]);
  };
  if (numeric.length < 2)
    fail(rows[0]?.line ?? 1, `the table has ${numeric.length ? 'one column' : 'no rows'} of numbers`);
  if (numeric.length > MOST_COLUMNS) fail(rows[0].line, `the table has over ${MOST_COLUMNS} columns of numbers`);
  const start = startOfData(rows, numeric);
  // The names may have a row of units below them. A title has one cell.
  const heads = rows.slice(0, start).filter(({ cells }) => numeric.filter((column) => cells[column]).length > 1);
  const headRows = heads.slice(-2).filter((row, k, last) => k === last.length - 1 || isUnitRow(last[k + 1]));
  const line = (headRows[0] ?? rows[start]).line;
  // Spaces that part the numbers also cut through their headings.
  const aligned = headRows.filter(({ cells }) => delimiter !== ' ' || cells.length === rows[start].cells.length);
  if (aligned.length < headRows.length && headRows.some(({ cells }) => /%|[gk]pa|[kp]si/i.test(cells.join()))) {
    fail(line, 'spaces part these headings, so their units cannot be told apart; part the cells with semicolons');
  }
  const all = numeric.map((index) => ({
    index,
    line,
    heading: aligned.map(({ cells }) => cells[index] ?? '').join(' '),
  }));
  const columns = chosen(all, axes);
  if (!columns) {
    const named =
      aligned.length > 0
        ? `, ${listOf(
            all.map(({ heading }) => quote(heading)),
            'and',
          )},`
        : '';
    const comma = delimiter === ',' ? ' (decimal commas need semicolons between the cells)' : '';
    return fail(line, `the table has ${all.length} columns of numbers${named} and does not say which to read${comma}`);
  }
  const width = Math.max(numeric.at(-1)! + 1, ...aligned.map(({ cells }) => cells.length));
  const body = new TableBody(rows.slice(start), { file, delimiter, width });
  return { body, columns };
}

/** Those that hold numbers in half the rows that have any. */
function numericColumns(rows: readonly Row[]): number[] {
  const counts = new Map<number, number>();
  let total = 0;
  for (const { cells } of rows.filter(({ isComment }) => !isComment)) {
    const places = cells.flatMap((cell, column) => (isNumeric(cell) ? column : []));
    for (const column of places) counts.set(column, (counts.get(column) ?? 0) + 1);
    if (places.length > 0) total++;
  }
  return [...counts].flatMap(([column, count]) => (2 * count >= total ? column : [])).sort((a, b) => a - b);
}

/** A damaged row just above the first whole one is data too, so that it is reported and not taken for a heading. */
function startOfData(rows: readonly Row[], numeric: readonly number[]): number {
  const numbersIn = ({ cells, isComment }: Row): number =>
    isComment ? 0 : numeric.filter((column) => isNumeric(cells[column] ?? '')).length;
  const whole = rows.findIndex((row) => numbersIn(row) > 1);
  let start = whole >= 0 ? whole : rows.findIndex((row) => numbersIn(row) > 0);
  while (start > 0 && numbersIn(rows[start - 1]) > 0) start--;
  return start;
}

function chosen(all: CurveTable['columns'], axes: [Axis, Axis]): CurveTable['columns'] | undefined {
  const [first, second] = axes.map(({ headings: [needed, ...preferred] }) => {
    let fitting = all.filter(({ heading }) => needed.test(heading));
    for (const pattern of preferred) {
      const narrowed = fitting.filter(({ heading }) => pattern.test(heading));
      if (narrowed.length > 0) fitting = narrowed;
    }
    return fitting.length === 1 ? fitting[0] : undefined;
  });
  if (first && second && first !== second) return [first, second];
  if (all.length > 2) return undefined;
  return first !== second && (first === all[1] || second === all[0]) ? all.toReversed() : all;
}
