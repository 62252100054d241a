// Numbers as spreadsheets show them, with their thousands grouped or a per cent sign.
import { explainNumber, type NumberStyle, parseNumber } from '../numbers.js';
import { quote } from '../wording.js';

const LONGEST_NUMBER = 100;
const SPACED_THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:[\s'’]\d{3})+(?:[.,]\d+)?$/;
/** A second mark shows that the first one groups. */
const COMMA_THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:,\d{3}){2,})$/;
const POINT_THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:(?:\.\d{3})+,\d+|(?:\.\d{3}){2,})$/;
const MAYBE_POINT_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;

function ungrouped(cell: string): string {
  if (SPACED_THOUSANDS.test(cell)) return cell.replace(/[\s'’]/g, '').replace(',', '.');
  if (COMMA_THOUSANDS.test(cell)) return cell.replaceAll(',', '');
  return POINT_THOUSANDS.test(cell) ? cell.replaceAll('.', '').replace(',', '.') : cell;
}

const digitsOf = (cell: string): string => ungrouped(cell.replace(/%$/, '').trim());

/** Whether the cell is a number under some convention. */
export const isNumeric = (cell: string): boolean =>
  cell.length < LONGEST_NUMBER && /\d/.test(cell) && parseNumber(digitsOf(cell), { decimalComma: true }) !== undefined;

/** A table has decimal commas if one cannot group thousands, or if its cells are parted by semicolons. */
export function styleOf(cells: readonly string[], delimiter: string): NumberStyle {
  const isDecimal = (cell: string): boolean => delimiter === ';' || parseNumber(digitsOf(cell)) !== undefined;
  const isPoint = (cell: string): boolean =>
    cell.includes('.') && !MAYBE_POINT_THOUSANDS.test(cell) && !POINT_THOUSANDS.test(cell);
  const hasComma = cells.some((cell) => cell.includes(',') && isDecimal(cell));
  return { decimalComma: hasComma && !cells.some(isPoint) };
}

/** The cell's number, or what is wrong with it. `unit` divides a number that has no per cent sign of its own. */
export function readCell(cell: string, style: NumberStyle, unit = 1): number | string {
  if (cell.length >= LONGEST_NUMBER) return `${quote(cell)} is too long for a number`;
  if (style.decimalComma && MAYBE_POINT_THOUSANDS.test(cell)) {
    const choices = `${cell.replace('.', ',')} or ${cell.replace('.', '')}`;
    return `the table has decimal commas, so the point in ${quote(cell)} may group thousands; write ${choices}`;
  }
  const value = parseNumber(digitsOf(cell), style);
  if (value === undefined) return explainNumber(cell);
  const divisor = cell.endsWith('%') ? 100 : unit;
  // 16.2 % is 0.162, without the rounding error of the division.
  return divisor === 1 ? value : Number((value / divisor).toPrecision(15));
}
