// Building blocks for the schemas of YAML files, and their errors in the user's words.
// The reference pages show each key's description, which may end in "Default: ...", and its title as what it holds.
import { z } from 'zod';
import { parseNumber } from './numbers.js';
import { closest } from './suggest.js';
import { listOf, quote } from './wording.js';
import type { Path, YamlSource } from './yaml-source.js';

/** Advice after a name that is not among `options`. The nearest may be a different thing, so all are listed. */
export function chooseFrom(given: string, options: readonly string[]): string {
  const near = closest(given, options);
  return near === undefined ? `write ${listOf(options)}` : `did you mean ${near}? Write ${listOf(options)}`;
}

function shown(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a block of keys';
  return typeof value === 'string' ? quote(value) : `${value}`;
}

export function isBlock(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

type ErrorOf = (issue: { input?: unknown }) => string;

/** The error of a value that is missing or is not what `wanted` describes. */
export function expecting(wanted: string): { error: ErrorOf } {
  return {
    error: ({ input }) => `${input === undefined ? 'this is missing' : `found ${shown(input)}`}; write ${wanted}`,
  };
}

function unknownKey(key: string, value: unknown, keys: string[]): string {
  if (value === null && /^[\d\s]/.test(key)) {
    return 'inside { } a comma starts a new key; write decimals with a point, and put a formula with commas in quotes';
  }
  if (value === null && key.includes(':')) return 'write a space after the colon';
  return `there is no such key; ${chooseFrom(key, keys)}`;
}

/** A block that takes these keys and no others. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => unknownKey(key, issue.input?.[key], keys)).join('\n')
        : expecting(`a block of 'key: value' lines, from ${keys.join(', ')}`).error(issue),
  });
}

export function choice<const Option extends string>(options: readonly Option[]): z.ZodType<Option> {
  const inAnyCase = (value: unknown): unknown => (typeof value === 'string' ? value.toLowerCase() : value);
  const schema = z.enum(options, {
    error: ({ input }) =>
      typeof input === 'string'
        ? `there is no "${input}"; ${chooseFrom(input, options)}`
        : expecting(`one of ${options.join(', ')}`).error({ input }),
  });
  return z.preprocess(inAnyCase, schema);
}

export function keysOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

/** Takes a number in quotes too, as tools that write YAML often leave it. */
export function numberThat(fits: (value: number) => boolean, wanted: string): z.ZodType<number> {
  const unquoted = (value: unknown): unknown => (typeof value === 'string' ? (parseNumber(value) ?? value) : value);
  const schema = z.custom<number>((value) => typeof value === 'number' && fits(value), expecting(wanted));
  return z.preprocess(unquoted, schema).meta({ title: wanted });
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): z.ZodType<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  return numberThat((value) => Number.isInteger(value) && value >= least && value <= most, `a whole number ${range}`);
}

/** The bounds themselves are excluded. */
export function numberBetween(low: number, high = Infinity): z.ZodType<number> {
  const wanted = high === Infinity ? `a number above ${low}` : `a number above ${low} and below ${high}`;
  return numberThat((value) => value > low && value < high, wanted);
}

export function formulaText(wanted = 'a number or a formula'): z.ZodType<string | number> {
  const fits = (value: unknown): boolean => typeof value === 'string' || Number.isFinite(value);
  return z.custom<string | number>(fits, expecting(wanted)).meta({ title: 'a formula' });
}

/** A block whose keys the user chooses. An empty one is fine. */
export function namedBlock<Value>(value: z.ZodType<Value>, example: string): z.ZodType<Record<string, Value>> {
  return z
    .record(z.string(), value, expecting(`a block of lines such as '${example}'`))
    .nullish()
    .transform((block) => block ?? {});
}

/** Checks a value of the file, and reports what is wrong with it. Gives nothing if anything is. */
export function readWith<T>(schema: z.ZodType<T>, value: unknown, path: Path, source: YamlSource): T | undefined {
  const parsed = schema.safeParse(value);
  for (const issue of parsed.error?.issues ?? []) {
    const place = [...path, ...(issue.path as Path)];
    if (issue.code !== 'unrecognized_keys') source.report(place, issue.message);
    else issue.message.split('\n').forEach((message, index) => source.report([...place, issue.keys[index]], message));
  }
  return parsed.data;
}
