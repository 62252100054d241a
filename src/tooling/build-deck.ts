import type { Deck } from '../deck/deck.js';
import type { SolverName } from '../model/model.js';
import { InputFiles } from '../text/input-files.js';
import { composeDeck } from './deck/compose-deck.js';
import { MeshLibrary } from './mesh-library.js';
import type { Tooling } from './schema.js';
import { setUp, setupWarnings } from './set-up.js';
import { type UnitDoubt, unitDoubts } from './unit-doubts.js';

export interface BuildOptions {
  /** The same tooling at its usual values. It fixes the mesh's topology, so that results vary smoothly round it. */
  nominal?: Tooling;
  /** Reads the files that the tooling names. Pass the same one to many builds to read each file once. Defaults to the working folder's. */
  library?: MeshLibrary;
  /** Names the deck in messages. */
  file?: string;
}

export interface ToolingDeck {
  deck: Deck;
  warnings: string[];
  /** Of values that seem to be in other units. The caller knows their lines. */
  unitDoubts: UnitDoubt[];
}

/** Throws a `ToolingError` for an impossible geometry, and an `InputError` for a faulty mesh file. */
export function buildToolingDeck(
  tooling: Tooling,
  solver: SolverName,
  { nominal = tooling, library = new MeshLibrary(new InputFiles('.')), file }: BuildOptions = {},
): ToolingDeck {
  const setup = setUp(tooling, nominal, solver, library);
  return { deck: composeDeck(setup, file), warnings: setupWarnings(setup), unitDoubts: unitDoubts(setup) };
}
