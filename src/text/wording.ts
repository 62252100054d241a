// Text, lists and numbers as people read them. Results keep every digit; only these words round.
const LONGEST_QUOTE = 60;

/** A user's text in quotes, on one line and cut short, to stand in a message. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return `"${shown.replace(/[\s\p{Cc}]+/gu, ' ')}"`;
}

/** `a, b or c`. A long list is cut short. */
export function listOf(items: readonly string[], conjunction: 'and' | 'or' = 'or', most = 16): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** `1 node`, `2 nodes`. */
export const countOf = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A computed number for a message, without the noise of its last digits. */
export const rounded = (value: number, digits = 6): string => String(Number(value.toPrecision(digits)));

export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

export function counted(count: number, noun: string): string {
  return countOf(count, noun).replace(`${count}`, grouped(count));
}

/** A figure of a summary. It keeps all the digits of its whole part, unless it is huge. */
export function legible(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined) return '-';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return value.toExponential(digits - 1);
  return `${size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits))}`;
}

/** In per cent, or in parts per million when it is small. */
export function share(probability: number): string {
  if (probability > 0 && probability < 1e-4) return `${legible(1e6 * probability, 2)} ppm`;
  // Near 100 % the digits that matter are the last ones, down to a part in ten million.
  const digits = probability > 0.9 && probability < 1 ? Math.ceil(-Math.log10(1 - probability)) + 1 : 2;
  return `${legible(100 * probability, Math.min(digits, 7))} %`;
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
