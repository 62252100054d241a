// The kinds of value in a tooling, with errors in the user's words.
import { z } from 'zod';
import { choice, expecting, isBlock, keysOf, numberBetween, numberThat } from '../text/yaml-schema.js';

export const positive = numberBetween(0);
export const notNegative = numberThat((value) => value >= 0 && value < Infinity, 'a number, 0 or more');
export const anyNumber = numberThat(Number.isFinite, 'a number');
export const flag = z.boolean(expecting('true or false'));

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

/** The forms that each `either` or `tagged` chooses among, for the reference pages. */
export const FORMS = z.registry<{ forms: unknown[] }>();

/** Unlike a union, this picks the one form that the user meant, and so can say just what is wrong with it. */
function oneOf<Schema extends z.ZodType>(
  forms: Schema[],
  pick: (value: unknown) => Schema,
): z.ZodType<z.output<Schema>> {
  const schema = z.unknown().transform((value, context) => {
    const parsed = pick(value).safeParse(value);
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
  const tagAlone = z.object({ [key]: choice(keysOf(forms)) }, expecting(`a block of 'key: value' lines, with ${key}`));
  const pick = (value: unknown): z.ZodType =>
    isBlock(value) && typeof value[key] === 'string' && Object.hasOwn(forms, value[key]) ? forms[value[key]] : tagAlone;
  return oneOf(Object.values(forms), pick) as z.ZodType<z.output<Forms[keyof Forms]>>;
}
