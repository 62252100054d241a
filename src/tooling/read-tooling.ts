import { existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { summariseDeck, type DeckSummary } from '../deck/summary.js';
import { writeDeck } from '../deck/write.js';
import { InputError } from '../errors.js';
import { writeAtomically } from '../files.js';
import type { SolverName } from '../model/model.js';
import { chooseSolver } from '../model/solvers.js';
import type { InputFiles } from '../text/input-files.js';
import { readWith } from '../text/yaml-schema.js';
import { type Path, YamlSource } from '../text/yaml-source.js';
import { MeshLibrary } from './input/mesh-library.js';
import { type Tooling, toolingSchema } from './input/schema.js';
import { ToolingError } from './input/values.js';
import { buildToolingDeck, separateFaults, type ToolingDeck } from './set-up.js';

/** Throws an `InputError` that names the line at fault. `inputs` are the tooling file and the files that it names. */
export function deckFromTooling(file: string, solver?: SolverName): ToolingDeck & { inputs: string[] } {
  const source = YamlSource.fromFile(file);
  const { files } = source;
  const tooling = readWith(toolingSchema, source.data, [], source);
  source.stopOnProblems();
  const built = buildWrittenTooling(tooling!, chooseSolver(tooling!, solver), {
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
    for (const warning of built.unitWarnings) source.warn([...path, ...warning.path], warning.message);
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
