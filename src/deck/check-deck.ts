import { readDeck } from './read.js';
import { summariseDeck, type DeckSummary } from './summary.js';
import type { SolverName } from '../model/model.js';

/** What `numpress deck check` does. The warnings are those for `solver`. Throws an `InputError`. */
export function checkDeck(file: string, solver?: SolverName): DeckSummary {
  return summariseDeck(readDeck(file), solver);
}
