// Input files with placeholders, and numbers as other programs want them there.
import { InputError } from '../../../../src/errors.js';

/** A `{{ formula | format }}`, whose formula has become one of the run's inputs. */
export interface Slot {
  input: number;
  format?: string;
  line?: number;
}

export interface Template {
  /** For messages. */
  name: string;
  parts: (string | Slot)[];
}

/** Throws an `InputError` for a value that does not fit its field. */
export function fillTemplate({ name, parts }: Template, inputs: readonly number[]): string {
  const fill = ({ input, format, line }: Slot): string => {
    try {
      return formatNumber(inputs[input], format);
    } catch (error) {
      throw new InputError([{ file: name, line, message: (error as RangeError).message }]);
    }
  };
  return parts.map((part) => (typeof part === 'string' ? part : fill(part))).join('');
}

/** `%10.3f` and its like, as in C, or a bare field width such as `10`. */
const FORMAT = /^(?:%([-+0]*)([1-9]\d{0,2})?(?:\.(\d{1,2}))?([dfeEgG])|([1-9]\d{0,2}))$/;

export const FORMAT_ADVICE = 'write a format such as %10.3f, %.6e, %12.5g or %5d, or a bare field width such as 10';

export const isFormat = (text: string): boolean => FORMAT.test(text);

const scientific = (size: number, decimals: number): string =>
  size.toExponential(decimals).replace(/e([+-])(\d)$/, 'e$10$2');

/** `toFixed` turns to exponents from 1e21 on. */
const fixed = (size: number, decimals: number): string =>
  size < 1e21 ? size.toFixed(decimals) : `${BigInt(size)}${(0).toFixed(decimals).slice(1)}`;

function general(size: number, precision: number): string {
  const digits = Math.max(precision, 1);
  const exponent = Number(size.toExponential(digits - 1).split('e')[1]);
  const plain = exponent >= -4 && exponent < digits;
  const text = plain ? fixed(size, Math.min(100, digits - 1 - exponent)) : scientific(size, digits - 1);
  return text.includes('.') ? text.replace(/\.?0*(?=e|$)/, '') : text;
}

const CONVERSIONS: Record<string, (size: number, precision: number) => string> = {
  d: (size) => fixed(size, 0),
  e: scientific,
  f: fixed,
  g: general,
};

/** As many digits as fit. It always has a point, without which Fortran would put in one of its own. */
function fitted(value: number, width: number): string {
  const withPoint = (text: string): string => (text.includes('.') ? text : text.replace(/(?=e|$)/, '.'));
  let text = '';
  for (let digits = 17; digits >= 1; digits--) {
    const near = Number(value.toPrecision(digits));
    const forms = [`${near}`, near.toExponential()].map((form) => withPoint(form.replace('e+', 'e')));
    text = forms.find((form) => form.length <= width) ?? forms[1];
    if (text.length <= width) break;
  }
  return text;
}

/** Without a format, every digit is written. Throws a `RangeError` for a number that would overrun its field. */
export function formatNumber(value: number, format?: string): string {
  if (format === undefined) return `${value}`;
  const [, flags = '', least, precision = '6', letter, field] = FORMAT.exec(format)!;
  const width = Number(field ?? least ?? 0);
  let text: string;
  if (field) text = fitted(value, width);
  else {
    const isNegative = letter === 'd' ? value <= -0.5 : value < 0;
    const sign = isNegative ? '-' : flags.includes('+') ? '+' : '';
    const digits = CONVERSIONS[letter.toLowerCase()](Math.abs(value), Number(precision));
    const zeros = flags.includes('0') && !flags.includes('-') ? width - sign.length : 0;
    text = sign + (/[EG]/.test(letter) ? digits.toUpperCase() : digits).padStart(zeros, '0');
  }
  if (width > 0 && text.length > width)
    throw new RangeError(`${text} does not fit in ${width} columns; widen the field`);
  return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
}
