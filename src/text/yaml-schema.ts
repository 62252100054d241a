// Building blocks for the schemas of YAML files, and their errors in the user's words.
// The reference pages show each key's description, which may end in "Default: ...", and its title as what it holds.
import { z } from 'zod';
import { explainNumber, parseNumber } from './numbers.js';
import { closest } from './names.js';
import { listOf, quote } from './wording.js';
import { isBlock, lowerKeys, type Path, type YamlSource } from './yaml-source.js';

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
  if (keys.includes(key.trim().toLowerCase())) return 'this key is given twice, in two letter cases; keep one';
  if (value === null && key.includes(':')) return 'write a space after the colon';
  return `there is no such key; ${chooseFrom(key, keys)}`;
}

export type Section<Shape extends z.ZodRawShape> = z.ZodPreprocess<z.ZodObject<Shape, z.core.$strict>>;

/** A block that takes these keys, in any letter case, and no others. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): Section<Shape> {
  const keys = Object.keys(shape);
  const block = z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => unknownKey(key, issue.input?.[key], keys)).join('\n')
        : expecting(`a block of 'key: value' lines, from ${keys.join(', ')}`).error(issue),
  });
  return z.preprocess(lowerKeys, block);
}

export function choice<const Option extends string>(options: readonly Option[]): z.ZodType<Option> {
  const inAnyCase = (value: unknown): unknown => (typeof value === 'string' ? value.trim().toLowerCase() : value);
  const schema = z.enum(options, {
    error: ({ input }) =>
      typeof input === 'string'
        ? `there is no ${quote(input)}; ${chooseFrom(input, options)}`
        : expecting(`one of ${options.join(', ')}`).error({ input }),
  });
  return z.preprocess(inAnyCase, schema);
}

/** Reads only the key that tells a block's form, so that the block's other keys can then be checked for that form. */
export function tagOf<const Option extends string>(key: string, options: readonly Option[]): z.ZodType<Option> {
  const tagAlone = (value: unknown): unknown => {
    if (!isBlock(value)) return value;
    const written = Object.keys(value).find((each) => closest(each, [key]) && each.length <= key.length + 1);
    const found = key in lowerKeys(value) ? key : written;
    return found === undefined ? {} : { [found]: lowerKeys(value)[found] ?? value[found] };
  };
  const wanted = `a block of 'key: value' lines, with '${key}:' ${listOf(options)}`;
  const block = z.custom(isBlock, expecting(wanted)).transform(tagAlone);
  return block.pipe(section({ [key]: choice(options) })).transform((read) => read[key]);
}

const FLAG_WORDS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

export const flag: z.ZodType<boolean> = z.preprocess(
  (value) => (typeof value === 'string' ? (FLAG_WORDS.get(value.trim().toLowerCase()) ?? value) : value),
  z.boolean(expecting('true or false')),
);

/** A name with an extension, such as .csv, and so no word of a schema. */
export const isFileName = (value: unknown): value is string =>
  typeof value === 'string' && /\.[a-z]\w{0,9}$/i.test(value.trim());

export const csvFile = z
  .custom<string>(isFileName, expecting('the path of a CSV file, such as points.csv'))
  .meta({ title: 'the path of a CSV file' });

export function keysOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

/** Takes a number in quotes too, as tools that write YAML often leave it. */
export function numberThat(fits: (value: number) => boolean, wanted: string): z.ZodType<number> {
  const unquoted = (value: unknown): unknown => (typeof value === 'string' ? (parseNumber(value) ?? value) : value);
  const error: ErrorOf = ({ input }) =>
    typeof input === 'string' && /^[\d\s.+-]{0,40},[\d\s.,]{0,40}$/.test(input)
      ? explainNumber(input)
      : expecting(wanted).error({ input });
  const schema = z.custom<number>((value) => typeof value === 'number' && fits(value), { error });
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

/** A list that the schema refuses may be one with decimal commas, as `[0,5, 1,5]`. This reads each such list so. */
export function parseWith<T>(
  schema: z.ZodType<T>,
  value: unknown,
  path: Path,
  source: YamlSource,
): z.ZodSafeParseResult<T> {
  const parsed = schema.safeParse(value, { reportInput: true });
  const changed = (parsed.error?.issues ?? []).filter(({ path: place, input }) => {
    const list = typeof input === 'number' && typeof place.at(-1) === 'number' ? place.slice(0, -1) : place;
    return source.takeDecimalCommas([...path, ...(list as Path)]);
  });
  return changed.length > 0 ? schema.safeParse(value, { reportInput: true }) : parsed;
}

/** Checks a value of the file, and reports what is wrong with it. Gives nothing if anything is. */
export function readWith<T>(schema: z.ZodType<T>, value: unknown, path: Path, source: YamlSource): T | undefined {
  const { data, error } = parseWith(schema, value, path, source);
  reportIssues(error?.issues ?? [], path, source);
  return data;
}

export function reportIssues(issues: readonly z.core.$ZodIssue[], path: Path, source: YamlSource): void {
  const strays = new Map(
    issues.flatMap((issue) => (issue.code === 'unrecognized_keys' ? [[issue.path.join(), issue.keys]] : [])),
  );
  for (const issue of issues) {
    const place = [...path, ...(issue.path as Path)];
    // A key that is only misspelt is not also missing.
    const isMisspelt = (): boolean =>
      (strays.get(issue.path.slice(0, -1).join()) ?? []).some((key) => closest(key, [`${place.at(-1)}`]));
    if (issue.code === 'unrecognized_keys') {
      issue.message.split('\n').forEach((message, index) => source.report([...place, issue.keys[index]], message));
    } else if (issue.input !== undefined || !isMisspelt()) source.report(place, issue.message);
  }
}
