import { InputError } from '../errors.js';
import { formatValue, readValue } from './grammar/values.js';
import { type Address, edited, valueAt } from './path/address.js';
import { PathError } from './path/parse.js';
import { select } from './path/select.js';
import { keepPerturbations } from './sensitivity.js';
import type { Deck, Value } from './tree/deck.js';

export interface Setting {
  /** XPath with `/`, `//`, `*`, `[@ATTRIBUTE='value']`, `[n]` and a final `@ATTRIBUTE`, in any letter case. */
  path: string;
  value: number | string | readonly number[];
}

/**
 * A copy of the deck with every match of each path set, in order. It shares what is unchanged. Throws an `InputError`
 * for a path that matches nothing or a value of the wrong shape; ranges are left to `buildModel`.
 */
export function withValues(deck: Deck, settings: readonly Setting[]): Deck {
  let { root } = deck;
  for (const { path, value } of settings) {
    const edits = located(deck, path, () =>
      select(root, path).map((address) => ({ address, value: shaped(value, address) })),
    );
    root = edited(root, edits);
  }
  return { ...deck, root: keepPerturbations(deck, root) };
}

/** The values that a path matches, with defaults for attributes left out. Throws an `InputError` where it matches none. */
export function valuesAt(deck: Deck, path: string): Value[] {
  return located(deck, path, () => select(deck.root, path))
    .map((address) => valueAt(deck.root, address))
    .filter((value) => value !== undefined);
}

/**
 * Why `withValues` would refuse the path, as a sentence without a place; undefined if it would not. With `example`,
 * the path must also take a value of that shape: any number, or a list of that length, or that text.
 */
export function checkPath(deck: Deck, path: string, example?: Setting['value']): string | undefined {
  try {
    if (example === undefined) valuesAt(deck, path);
    else withValues(deck, [{ path, value: example }]);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.problems[0].message;
    throw error;
  }
}

function located<T>({ file }: Deck, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof PathError) throw new InputError([{ file, message: `the path ${path} ${error.message}` }]);
    throw error;
  }
}

function shaped(given: Setting['value'], { rule }: Address): Value {
  const { type, count, choices } = rule;
  const value = typeof given === 'string' ? readValue(given, rule) : given;
  if (type === 'text' && typeof value === 'string') return value;
  if (type === 'text' && typeof value === 'number' && !choices) return formatValue(value);
  if (type !== 'text' && typeof value === 'number' && !count) return value;
  if (typeof value === 'object' && value.length === count) return [...value];
  const wanted = type === 'text' ? 'text' : count ? `a list of ${count} numbers` : 'one number';
  const found =
    typeof value === 'object' ? `a list of ${value.length}` : typeof value === 'number' ? 'one number' : `"${value}"`;
  throw new PathError(`takes ${wanted}, but is given ${found}`);
}
