import type { SolverName } from '../model/model.js';
import type { InputFiles } from '../text/input-files.js';
import { readWith } from '../text/yaml-schema.js';
import { type Path, YamlSource } from '../text/yaml-source.js';
import { buildToolingDeck, type ToolingDeck } from './build-deck.js';
import { MeshLibrary } from './mesh-library.js';
import { type Tooling, toolingSchema } from './schema.js';
import { separateFaults } from './set-up.js';
import { ToolingError } from './tooling-error.js';

export interface ToolingFileDeck extends ToolingDeck {
  /** The tooling file and the files that it names. */
  inputs: string[];
}

/** Builds the deck that a tooling file describes. Throws an `InputError` that names the line at fault. */
export function deckFromTooling(file: string, solver?: SolverName): ToolingFileDeck {
  const source = YamlSource.fromFile(file);
  const { files } = source;
  const tooling = readWith(toolingSchema, source.data, [], source);
  source.stopOnProblems();
  const built = buildWrittenTooling(tooling!, solver ?? tooling!.solver ?? 'explicit', {
    source,
    path: [],
    files,
    name: file,
  });
  const inputs = [file, ...[...files.contents.keys()].map((name) => files.pathOf(name))];
  return { ...built, warnings: [...source.warnings, ...built.warnings], inputs };
}

export interface ToolingPlace {
  source: YamlSource;
  /** Leads to the tooling within the source. */
  path: Path;
  files: InputFiles;
  /** Names the deck in messages. */
  name: string;
}

/** Builds a tooling, and puts its errors and its doubtful units at their lines. Throws an `InputError`. */
export function buildWrittenTooling(
  tooling: Tooling,
  solver: SolverName,
  { source, path, files, name }: ToolingPlace,
): ToolingDeck {
  const library = new MeshLibrary(files);
  try {
    const built = buildToolingDeck(tooling, solver, { library, file: name });
    for (const doubt of built.unitDoubts) source.warn([...path, ...doubt.path], doubt.message);
    return built;
  } catch (error) {
    if (error instanceof ToolingError) {
      const others = separateFaults(tooling, solver, library).filter(({ message }) => message !== error.message);
      for (const fault of [error, ...others]) source.report([...path, ...fault.path], fault.problem);
    }
    source.stopOnProblems();
    throw error;
  }
}
