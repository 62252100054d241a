import { InputError } from '../../../../src/errors.js';
import { formatNumber } from './number-format.js';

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
