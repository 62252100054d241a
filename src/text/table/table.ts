import type { NumberStyle } from '../numbers.js';
import { ProblemList } from '../problem-list.js';
import { countOf, quote } from '../wording.js';
import { isNumeric, readCell, styleOf } from './cell-numbers.js';
import type { Row } from './rows.js';

/** The rows of a table below its headings. It gathers what is wrong with their numbers. */
export class TableBody {
  readonly problems: ProblemList;
  readonly rows: readonly Row[];
  private readonly style: NumberStyle;

  /** No row may be wider than `width`. Throws an `InputError` if there is no row. */
  constructor(rows: readonly Row[], { file, delimiter, width }: { file: string; delimiter: string; width: number }) {
    this.problems = new ProblemList(file);
    const data = rows.filter(({ isComment }) => !isComment);
    // A spreadsheet may end with a note, such as the source of its data.
    while (width > 1 && data.length > 0 && isNote(data.at(-1)!)) data.pop();
    if (data.length === 0) this.problems.stop(1, 'the table has no rows of numbers');
    this.rows = data;
    const numbers = data.flatMap(({ cells }) => cells.filter(isNumeric));
    this.style = styleOf(numbers, delimiter);
    for (const { cells, line } of data.filter(({ cells }) => cells.slice(width).some(isNumeric))) {
      const advice =
        delimiter === ',' ? 'if a decimal comma is the cause, part the cells with semicolons' : 'remove the rest';
      this.problems.add(
        'width',
        line,
        `this row has ${countOf(cells.length, 'cell')}, and the table ${width}; ${advice}`,
      );
    }
  }

  /** A column's numbers, divided by `unit`. Each that cannot be read is NaN, and a problem. */
  numbers(column: number, name: string, unit?: number): Float64Array {
    return Float64Array.from(this.rows, ({ cells, line }) => {
      const value = readCell(cells[column] ?? '', this.style, unit);
      if (typeof value === 'number') return value;
      this.problems.add(`column ${column}`, line, () => `in the column ${quote(name)}, ${value}`);
      return NaN;
    });
  }
}

const isNote = ({ cells }: Row): boolean => cells.length === 1 && /^[^\d+.,#-]/.test(cells[0]);

const UNIT =
  /^([[(].*[\])]|[-%°]?|[mcµ]?m|in|m?s|[kM]?N|[kMG]?Pa|[kp]si|deg|rad|k?g|t|°?[CK]|\w{1,3}\/[a-z]{2}\^?[23²³]?|\w{1,3}\/[ms]\^?[23²³]?)$/i;

/** The row below a table's headings may hold their units. */
export const isUnitRow = ({ cells }: Row): boolean => cells.every((cell) => UNIT.test(cell));
