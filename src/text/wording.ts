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
