import { quote } from './wording.js';

export interface NumberStyle {
  /** The file is known to use decimal commas, so that `7,850` is 7.85. */
  decimalComma?: boolean;
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/**
 * Reads `1.e-6`, `.5`, `+3`, Fortran's `7.1D+04`, and `0,81`. Gives undefined for anything else, and for `7,850`,
 * whose comma may mean two things: `explainNumber` then says why.
 */
export function parseNumber(text: string, style: NumberStyle = {}): number | undefined {
  let plain = text;
  if (!PLAIN.test(plain)) {
    plain = plain.trim().replaceAll('\u2212', '-');
    if (MAYBE_THOUSANDS.test(plain) && !style.decimalComma) return undefined;
    plain = plain.replace(',', '.').replace(/d/i, 'e');
    if (!PLAIN.test(plain)) return undefined;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : undefined;
}

/** Why `parseNumber` refuses the text, and what to write instead. */
export function explainNumber(text: string): string {
  const word = text.trim();
  if (word === '') return 'the number is missing';
  if (MAYBE_THOUSANDS.test(word)) {
    const choices = `${word.replace(',', '.')} or ${word.replace(',', '')}`;
    return `the comma in ${quote(word)} may be a decimal comma or may group thousands; write ${choices}`;
  }
  if (PLAIN.test(word)) return `${quote(word)} is too large a number`;
  if (/^[+-]?\d[\d.,'\s]*$/.test(word) && /[,'\s]/.test(word)) {
    return `${quote(word)} is not one number; write a decimal point, and no comma or space between the digits`;
  }
  return `${quote(word)} is not a number; write one like 0.81 or 7.1e4, with no unit or formula`;
}

/** Reads exactly `count` numbers, parted by spaces or semicolons, or by commas where those cannot be decimal. */
export function parseNumbers(text: string, count: number, style: NumberStyle = {}): number[] | undefined {
  const words = splitNumbers(text, count);
  if (words.length !== count) return undefined;
  const values = words.map((word) => parseNumber(word, style));
  return values.includes(undefined) ? undefined : (values as number[]);
}

/** Why `parseNumbers` refuses the text. */
export function explainNumbers(text: string, count: number): string {
  const words = splitNumbers(text, count);
  if (words.length === count) return explainNumber(words.find((word) => parseNumber(word) === undefined) ?? text);
  const commas = text.includes(',') ? '; a comma may be the cause, so write decimal points' : '';
  return `${quote(text.trim())} must be ${count} numbers with spaces between them${commas}`;
}

function splitNumbers(text: string, count: number): string[] {
  const trimmed = text.trim();
  const words = trimmed.split(/,?[\s;]+/, count + 1);
  // Two numbers joined by a bare comma look just like one number with a decimal comma.
  return words.length === 1 && count > 2 ? trimmed.split(',', count + 1) : words;
}
