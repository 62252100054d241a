import { attempt, InputError } from '../errors.js';
import { formatValue, readValue } from './grammar/values.js';
import { edited, type Address } from './path/address.js';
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
    const edits = attempt(PathError, () =>
      select(root, path).map((address) => ({ address, value: shaped(value, address) })),
    );
    if (edits instanceof PathError)
      throw new InputError([{ file: deck.file, message: `the path ${path} ${edits.message}` }]);
    root = edited(root, edits);
  }
  return { ...deck, root: keepPerturbations(deck, root) };
}

/** Why `withValues` would refuse a value of this shape at the path, as a sentence without a place, if it would. */
export function checkPath(deck: Deck, path: string, example: Setting['value']): string | undefined {
  const set = attempt(InputError, () => withValues(deck, [{ path, value: example }]));
  return set instanceof InputError ? set.problems[0].message : undefined;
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
