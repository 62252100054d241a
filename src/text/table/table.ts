// Cuts text into rows and cells, however a spreadsheet has saved it.
import { CsvError, parse } from 'csv-parse/sync';
import type { NumberStyle } from '../numbers.js';
import { ProblemList } from '../problem-list.js';
import { countOf, quote } from '../wording.js';
import { isNumeric, readCell, styleOf } from './cell-numbers.js';

export interface Row {
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  cells: string[];
  /** It started with #. Such a row may hold headings, but never data. */
  isComment: boolean;
}

export const TABLE_LIMITS = { bytes: 20_000_000, rows: 100_000, lineLength: 1_000_000 } as const;

/** Where two fit equally, the first wins: a comma or a space may also stand inside a number. */
const DELIMITERS = [';', '\t', ',', '|', ' '];
const SAMPLE_LENGTH = 100_000;
/** For titles and headings. */
const SPARE_ROWS = 100;
const STATED_DELIMITER = /^"?sep=([^\n"]).*/i;
/** What a spreadsheet shows for a formula that failed, such as #N/A or #DIV/0!. */
const CELL_ERROR = /^#(N\/[AD]|NV|[\p{Lu}/0]+[!?])$/u;

/** The one that Excel's `sep=` line names, or else the one that gives the most numbers. */
export function delimiterOf(text: string): string {
  const stated = STATED_DELIMITER.exec(text)?.[1];
  if (stated) return stated;
  const sample = text.slice(0, SAMPLE_LENGTH).replace(/#.*/g, '');
  const masked = sample.replace(/"([^"\n]*)"/g, (_, cell: string) => (isNumeric(cell) ? '0' : 'x'));
  const counts = DELIMITERS.map((each) => masked.replaceAll(each, '\n').split('\n').filter(isNumeric).length);
  return DELIMITERS[counts.indexOf(Math.max(...counts))];
}

/** The rows that hold anything. Throws an `InputError`. */
export function rowsOf(text: string, delimiter: string, file: string): Row[] {
  const rows: Row[] = [];
  let [records, lastLine] = [0, 0];
  const fail = (line: number, message: string): never => new ProblemList(file).stop(line, message);
  const addRow = (record: string[], { lines: line }: { lines: number }): null => {
    if (++records > TABLE_LIMITS.rows + SPARE_ROWS) fail(line, `a table may have ${TABLE_LIMITS.rows} rows at most`);
    const cells = record.map((cell) => cell.trim());
    const isComment = cells[0].startsWith('#') && !CELL_ERROR.test(cells[0]);
    if (isComment) cells[0] = cells[0].replace(/^#+\s*/, '');
    if (isComment && delimiter === ' ' && cells[0] === '') cells.shift();
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) rows.push({ line, cells, isComment });
    lastLine = line;
    return null;
  };
  const lines = text.replace(STATED_DELIMITER, '').split('\n');
  const long = lines.findIndex(({ length }) => length > TABLE_LIMITS.lineLength);
  if (long >= 0) fail(long + 1, `a line of a table may have ${TABLE_LIMITS.lineLength} characters at most`);
  try {
    const lenient = { trim: true, skip_empty_lines: true, relax_column_count: true, relax_quotes: true };
    parse(lines.map((line) => tidied(line, delimiter)).join('\n'), { delimiter, on_record: addRow, ...lenient });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = 1 + lines.findIndex((each, index) => index >= lastLine && each.includes('"'));
    fail(line, 'the quotes on this line do not enclose whole cells; close or remove them');
  }
  return rows;
}

function tidied(line: string, delimiter: string): string {
  if (!/[^\s;,|]/.test(line)) return '';
  const content = /^\s*#/.test(line) ? line.replaceAll('"', '') : line.replace(/\s# .*/, '');
  return delimiter === ' ' ? content.trim().replace(/\s+/g, ' ') : content;
}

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
