import { readDeck } from '../../src/deck/read.js';
import { summariseDeck, type DeckSummary } from '../../src/deck/summary.js';
import type { SolverName } from '../../src/model/model.js';

/** What `numpress deck check` does. The warnings are those for `solver`. Throws an `InputError`. */
export function checkDeck(file: string, solver?: SolverName): DeckSummary {
  return summariseDeck(readDeck(file), solver);
}
