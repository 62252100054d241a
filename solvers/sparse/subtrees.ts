// Subtrees of the elimination tree need nothing of each other, so threads can share them out. The tree is cut in the
// same way for any number of threads, which keeps the order of every sum.
import type { Supernode } from './pattern.js';

/** No subtree has more than one over this of the factor's entries. */
export const SUBTREES = 16;

export interface Subtree {
  /** Ascending, so the root comes last. */
  supernodes: Supernode[];
  entries: number;
}

/** The subtrees, largest first, and the supernodes above them all, ascending. */
export function cutTree(supernodes: Supernode[]): { subtrees: Subtree[]; top: Supernode[] } {
  const owners = supernodes.flatMap(({ width }, index) => new Array<number>(width).fill(index));
  const parents = supernodes.map(({ width, rows }) => (rows.length > width ? owners[rows[width]] : -1));
  const entries = supernodes.map(({ width, rows }) => width * rows.length);
  const most = entries.reduce((a, b) => a + b) / SUBTREES;
  parents.forEach((parent, index) => parent >= 0 && (entries[parent] += entries[index]));
  const homes = new Array<Subtree | undefined>(supernodes.length);
  for (let index = supernodes.length - 1; index >= 0; index--)
    if (entries[index] <= most) homes[index] = homes[parents[index]] ?? { supernodes: [], entries: entries[index] };
  const top: Supernode[] = [];
  supernodes.forEach((supernode, index) => (homes[index]?.supernodes ?? top).push(supernode));
  const subtrees = [...new Set(homes)].filter((home) => home !== undefined);
  return { subtrees: subtrees.sort((a, b) => b.entries - a.entries), top };
}

/** A thread for each subtree: the one that has the least so far. */
export function shareOut(subtrees: Subtree[], threads: number): number[] {
  const loads = new Array<number>(threads).fill(0);
  return subtrees.map(({ entries }) => {
    const thread = loads.indexOf(Math.min(...loads));
    loads[thread] += entries;
    return thread;
  });
}
