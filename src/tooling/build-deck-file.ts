import { existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { summariseDeck, type DeckSummary } from '../deck/summary.js';
import { writeDeck } from '../deck/write.js';
import { InputError } from '../errors.js';
import type { SolverName } from '../model/model.js';
import { deckFromTooling } from './read-tooling.js';
import { writeAtomically } from '../files.js';

export interface BuiltDeck extends DeckSummary {
  /** The file that was written. */
  deck: string;
}

/** Writes the deck that a tooling file describes. Throws an `InputError`, and then leaves `out` as it was. */
export function buildDeck(toolingFile: string, { out, solver }: { out: string; solver?: SolverName }): BuiltDeck {
  const { deck, warnings, inputs } = deckFromTooling(toolingFile, solver);
  const summary = summariseDeck(deck);
  if (existsSync(out)) checkReplaceable(out, inputs);
  mkdirSync(dirname(out), { recursive: true });
  writeAtomically(out, writeDeck(deck));
  return { deck: out, ...summary, warnings: [...warnings, ...summary.warnings] };
}

function checkReplaceable(file: string, inputs: readonly string[]): void {
  if (!statSync(file).isFile()) {
    throw new InputError([{ file, message: 'this is not a file; name a file for the deck, such as part.xml' }]);
  }
  if (inputs.some((input) => realpathSync(input) === realpathSync(file))) {
    throw new InputError([{ file, message: 'the deck is built from this file, and would replace it; name another' }]);
  }
}
