import type { SolverName } from '../model/model.js';
import { readWith } from '../text/yaml-schema.js';
import { YamlSource } from '../text/yaml-source.js';
import { buildToolingDeck, type ToolingDeck } from './build-deck.js';
import { MeshLibrary } from './mesh-library.js';
import { toolingSchema } from './schema.js';
import { ToolingError } from './tooling-error.js';

export interface ToolingFileDeck extends ToolingDeck {
  /** The tooling file and the mesh files that it names. */
  inputs: string[];
}

/** Builds the deck that a tooling file describes. Throws an `InputError` that names the line at fault. */
export function deckFromTooling(file: string, solver?: SolverName): ToolingFileDeck {
  const source = YamlSource.fromFile(file);
  const tooling = readWith(toolingSchema, source.data, [], source);
  source.stopOnProblems();
  const library = new MeshLibrary(source.directory);
  try {
    return { ...buildToolingDeck(tooling!, solver, { library, file }), inputs: [file, ...library.files.keys()] };
  } catch (error) {
    if (error instanceof ToolingError) source.report(error.path, error.problem);
    source.stopOnProblems();
    throw error;
  }
}
