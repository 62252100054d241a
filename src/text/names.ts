/** Names are the same in any letter case, and however their accents are encoded. */
export const nameKey = (name: string): string => name.normalize().toLowerCase();

/** Finds names in any letter case. An exact match wins, and a spelling that fits two names equally finds neither. */
export function nameFinder(names: Iterable<string>): (written: string) => string | undefined {
  const exact = new Set(names);
  const loose = new Map<string, string | undefined>();
  for (const name of exact) loose.set(nameKey(name), loose.has(nameKey(name)) ? undefined : name);
  return (written) => (exact.has(written) ? written : loose.get(nameKey(written.trim())));
}

/** The one of `names` that is meant, or else the name as written. */
export const spelledAs = (written: string, names: Iterable<string>): string => nameFinder(names)(written) ?? written;
