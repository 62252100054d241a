// The kinds of value in a tooling, with errors in the user's words.
import { z } from 'zod';
import { type CurvePoints, limitPointFault } from '../../text/table/material-curves.js';
import { csvFile, expecting, keysOf, numberBetween, numberThat, tagOf } from '../../text/yaml-schema.js';
import { lowerKeys } from '../../text/yaml-source.js';

export const positive = numberBetween(0);
export const notNegative = numberThat((value) => value >= 0 && value < Infinity, 'a number, 0 or more');
export const anyNumber = numberThat(Number.isFinite, 'a number');

export function pairs(
  first: z.ZodType<number>,
  second: z.ZodType<number>,
  least: number,
  pair: string,
): z.ZodType<[number, number][]> {
  const wanted = `a list of ${least} or more ${pair}`;
  return z
    .array(z.tuple([first, second], expecting(pair)), expecting(wanted))
    .min(least, `write ${wanted}`)
    .meta({ title: wanted });
}

/** Of a forming limit curve. */
export const limitPoints = pairs(anyNumber, anyNumber, 2, '[minor, major]')
  .superRefine((points, context) =>
    points.forEach(([minor, major], index) => {
      const message = limitPointFault(minor, major);
      if (message) context.addIssue({ code: 'custom', message, path: [index], input: points[index] });
    }),
  )
  .meta({ title: 'a list of 2 or more [minor, major]' });

export const listOrFile = (list: z.ZodType<CurvePoints>): z.ZodType<CurvePoints | string> =>
  either(list, csvFile, (value) => typeof value === 'string');

/** The forms that each `either` or `tagged` chooses among, for the reference pages. */
export const FORMS = z.registry<{ forms: unknown[] }>();

/** Unlike a union, this picks the one form that the user meant, and so can say just what is wrong with it. */
function oneOf<Schema extends z.ZodType>(
  forms: Schema[],
  pick: (value: unknown) => Schema,
): z.ZodType<z.output<Schema>> {
  const schema = z.unknown().transform((value, context) => {
    const parsed = pick(value).safeParse(value, { reportInput: true });
    for (const issue of parsed.error?.issues ?? []) context.issues.push(issue as z.core.$ZodRawIssue);
    return parsed.data as z.output<Schema>;
  });
  FORMS.add(schema, { forms });
  return schema;
}

export function either<Usual extends z.ZodType, Other extends z.ZodType>(
  usual: Usual,
  other: Other,
  isOther: (value: unknown) => boolean,
): z.ZodType<z.output<Usual | Other>> {
  return oneOf<Usual | Other>([usual, other], (value) => (isOther(value) ? other : usual));
}

/** A block whose other keys depend on the value of `key`. */
export function tagged<Forms extends Record<string, z.ZodType>>(
  key: string,
  forms: Forms,
): z.ZodType<z.output<Forms[keyof Forms]>> {
  const tag = tagOf(key, keysOf(forms));
  const pick = (value: unknown): z.ZodType => {
    const name = tag.safeParse(value).data;
    return name ? z.preprocess((block: object) => ({ ...lowerKeys(block), [key]: name }), forms[name]) : tag;
  };
  return oneOf(Object.values(forms), pick) as z.ZodType<z.output<Forms[keyof Forms]>>;
}

/** A tooling cannot be built. The caller knows the file, and turns `path` into its line. */
export class ToolingError extends Error {
  override readonly name = 'ToolingError';
  /** The keys that lead to the value at fault. */
  readonly path: readonly string[];

  constructor(
    key: string,
    /** What is wrong, and what to write instead. */
    readonly problem: string,
  ) {
    super(`${key}: ${problem}`);
    this.path = key.split('.');
  }
}
