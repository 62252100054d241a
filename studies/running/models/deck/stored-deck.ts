import { basename } from 'node:path';
import { deckFromText } from '../../../../src/deck/read.js';
import { LIMITS, type Deck } from '../../../../src/deck/tree/deck.js';
import { InputFiles, type StoredFiles } from '../../../../src/text/input-files.js';
import { besideFile, type NamedFile } from '../../../plan/plan-model.js';

export interface StoredDeck {
  file: string;
  text: string;
  /** The CSV files that it names. The failed runs that release 0.1.0 kept have no such key. */
  files?: StoredFiles;
}

export interface DeckFile {
  deck: Deck;
  stored: StoredDeck;
  /** Itself and those that it names. */
  files: NamedFile[];
  fileWarnings: string[];
}

/** Reads the deck at `file`, which the plan calls `name`. Throws an `InputError`. */
export function readDeckFile(name: string, file: string): DeckFile {
  const { text, files } = InputFiles.open(file, LIMITS.bytes);
  const deck = deckFromText(text, file, files);
  return {
    deck,
    stored: { file: basename(file), text, files: files.stored() },
    files: [[name, Buffer.from(text)], ...besideFile(name, files.contents)],
    fileWarnings: files.warnings,
  };
}

export const restoredDeck = ({ text, file, files = [] }: StoredDeck): Deck =>
  deckFromText(text, file, InputFiles.fromStored(files));

export interface MadeDeck {
  deck: Deck;
  warnings: string[];
}

/** Throws an `InputError` for impossible inputs. `fromDefault` is as in `MeshChoice`. */
export type DeckMaker = (inputs: readonly number[], fromDefault?: boolean) => MadeDeck;
