// The words in which the grammar table is written.
import { LIMITS, type Value } from '../tree/deck.js';

export interface Range {
  above?: number;
  atLeast?: number;
  below?: number;
  atMost?: number;
}

export interface ValueRule {
  type: 'text' | 'real' | 'integer';
  /** Of numbers in a list. */
  count?: number;
  choices?: readonly string[];
  range?: Range;
  default?: Value;
  /** May be left out, though it has no default. */
  optional?: boolean;
  /** The values of the block's TYPE for which this attribute counts. */
  forTypes?: readonly string[];
  about: string;
}

export interface BlockRule {
  name: string;
  occurs: 'once' | 'optional' | 'one or more' | 'any number';
  about: string;
  attributes?: Readonly<Record<string, ValueRule>>;
  value?: ValueRule;
  children?: readonly BlockRule[];
  /** The child whose blocks are kept as `Rows`. */
  row?: BlockRule;
  firstStageOnly?: boolean;
}

type Options = Partial<ValueRule>;

export const text = (about: string, options?: Options): ValueRule => ({ type: 'text', about, ...options });
export const real = (about: string, options?: Options): ValueRule => ({ type: 'real', about, ...options });
export const integer = (about: string, options?: Options): ValueRule => ({ type: 'integer', about, ...options });

export const positive = (about: string, options?: Options): ValueRule =>
  real(about, { range: { above: 0 }, ...options });

export const nonNegative = (about: string, options?: Options): ValueRule =>
  real(about, { range: { atLeast: 0 }, ...options });

export const id = (about: string, options?: Options): ValueRule =>
  integer(about, { range: { atLeast: 1, atMost: LIMITS.id }, ...options });

export const choice = (about: string, choices: string[], options?: Options): ValueRule =>
  text(about, { choices, ...options });

export const flag = (about: string, on: boolean): ValueRule =>
  choice(about, ['yes', 'no'], { default: on ? 'yes' : 'no' });

export const isRequired = (rule: ValueRule): boolean => rule.default === undefined && !rule.optional;

/** A block that holds one value and nothing else. */
export function setting(name: string, value: ValueRule): BlockRule {
  return { name, occurs: isRequired(value) ? 'once' : 'optional', about: value.about, value };
}

export function point(about: string): BlockRule {
  return { name: 'POINT', occurs: 'any number', about, value: real(about, { count: 2 }) };
}
