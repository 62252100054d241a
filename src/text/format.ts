// Numbers as people read them. Results keep every digit; only these words round.
import { countOf } from './wording.js';

export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

export function counted(count: number, noun: string): string {
  return countOf(count, noun).replace(`${count}`, grouped(count));
}

export function rounded(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined) return '-';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return value.toExponential(digits - 1);
  return `${size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits))}`;
}

/** In per cent, or in parts per million when it is small. */
export function share(probability: number): string {
  if (probability > 0 && probability < 1e-4) return `${rounded(1e6 * probability, 2)} ppm`;
  // Near 100 % the digits that matter are the last ones.
  const digits = probability > 0.9 && probability < 1 ? Math.ceil(-Math.log10(1 - probability)) + 1 : 2;
  return `${rounded(100 * probability, digits)} %`;
}

export function duration(seconds: number): string {
  if (seconds < 90) return `${seconds < 10 ? Number(seconds.toFixed(1)) : Math.round(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${(seconds / 3600).toFixed(1)} h` : `${Math.round(seconds / 86_400)} days`;
}

/** Indented lines with the first column to the left and the others to the right. */
export function table(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const padded = (cell: string, column: number): string =>
    column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]);
  return rows.map((row) => `  ${row.map(padded).join('  ')}`);
}
