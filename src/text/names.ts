// Matches a name as the user wrote it with those that are known: in any letter case, or else as a typo.
import { listOf } from './wording.js';

/** Names are the same in any letter case, and however their accents are encoded. */
export const nameKey = (name: string): string => name.normalize().toLowerCase();

/** Finds names in any letter case. An exact match wins, and a spelling that fits two names equally finds neither. */
export function nameFinder(names: Iterable<string>): (written: string) => string | undefined {
  const exact = new Set(names);
  const loose = new Map<string, string | undefined>();
  for (const name of exact) loose.set(nameKey(name), loose.has(nameKey(name)) ? undefined : name);
  return (written) => (exact.has(written) ? written : loose.get(nameKey(written.trim())));
}

const finders = new WeakMap<object, ReturnType<typeof nameFinder>>();

/** As `nameFinder`, for names that never change and are searched again and again. */
export function nameAmong(
  names: ReadonlySet<string> | ReadonlyMap<string, unknown>,
  written: string,
): string | undefined {
  if (!finders.has(names)) finders.set(names, nameFinder(names.keys()));
  return finders.get(names)!(written);
}

/** The one of `names` that is meant, or else the name as written. */
export const spelledAs = (written: string, names: Iterable<string>): string => nameFinder(names)(written) ?? written;

const LONGEST_NAME = 100;

const bare = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, '');

/** The known name that `word` is most likely a typo for, if any is near. Letter case, `_` and `-` do not count. */
export function closest(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_NAME) return undefined;
  const typed = bare(word);
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const name of known) {
    const distance = typoDistance(typed, bare(name.slice(0, LONGEST_NAME)));
    if (distance < bestDistance) [best, bestDistance] = [name, distance];
  }
  return best;
}

/** The end of a message about an unknown name: `did you mean X?`, or else the names that are known. */
export function suggest(word: string, known: Iterable<string>, show = (name: string): string => name): string {
  const names = [...known];
  const guess = closest(word, names);
  if (guess !== undefined) return `did you mean ${show(guess)}?`;
  return names.length > 0 ? `write ${listOf(names.map(show))}` : 'there is none to choose from';
}

/** Whether one letter, or one swap, parts a word from a name. */
export const isTypoOf = (word: string, name: string): boolean =>
  Math.abs(word.length - name.length) <= 1 && editDistance(word.toLowerCase(), name.toLowerCase()) === 1;

function typoDistance(typed: string, name: string): number {
  const shorter = Math.min(typed.length, name.length);
  const longer = Math.max(typed.length, name.length);
  const allowed = Math.min(Math.max(1, Math.floor(longer / 3)), shorter - 1);
  const distance = longer - shorter > allowed ? longer : editDistance(typed, name);
  if (distance <= allowed) return distance;
  // An abbreviation, or a name spelt out in full, ranks below any near spelling.
  return shorter >= 3 && (typed.startsWith(name) || name.startsWith(typed)) ? LONGEST_NAME + distance : Infinity;
}

/** Insertions, deletions, changes and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = [...Array(b.length + 1).keys()];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
      }
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length];
}
