import { InputError } from '../../../../src/errors.js';
import type { SolverName } from '../../../../src/model/model.js';
import { InputFiles, type StoredFiles } from '../../../../src/text/input-files.js';
import { isBlock, lowerKeys, type Path } from '../../../../src/text/yaml-source.js';
import { MeshLibrary } from '../../../../src/tooling/input/mesh-library.js';
import { toolingSchema, type Tooling } from '../../../../src/tooling/input/schema.js';
import { ToolingError } from '../../../../src/tooling/input/values.js';
import { buildToolingDeck } from '../../../../src/tooling/set-up.js';
import type { DeckMaker } from './stored-deck.js';

/** A tooling whose formulas are a run's inputs. */
export interface StoredTooling {
  /** As written, with each formula replaced by its nominal value. It fixes the topology of every run's mesh. */
  nominal: unknown;
  /** Where each input goes. */
  slots: Path[];
  solver: SolverName;
  /** Its meshes and curves. */
  files?: StoredFiles;
  /** The same, in the failed runs that release 0.1.0 kept. */
  meshes?: StoredFiles;
}

/** Names a run's tooling, and its deck, in messages. */
export const TOOLING_NAME = 'tooling';

type Tree = Record<string | number, unknown>;

/** With every key in lower case, as the schema's paths have them. Blocks that YAML's aliases share come apart. */
export function lowerCopy(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(lowerCopy);
  if (!isBlock(value)) return value;
  return Object.fromEntries(Object.entries(lowerKeys(value)).map(([key, entry]) => [key, lowerCopy(entry)]));
}

export function filled(data: unknown, slots: readonly Path[], values: readonly number[]): unknown {
  const copy = lowerCopy(data) as Tree;
  slots.forEach((path, k) => {
    path.slice(0, -1).reduce((tree: Tree, key) => tree[key] as Tree, copy)[path.at(-1)!] = values[k];
  });
  return copy;
}

function checked(data: unknown): Tooling {
  const { data: tooling, error } = toolingSchema.safeParse(data);
  if (error) throw new ToolingError(error.issues[0].path.join('.'), error.issues[0].message);
  return tooling;
}

const withDefaultMesh = (tooling: Tooling): Tooling => ({
  ...tooling,
  blank: { ...tooling.blank, element_size: undefined },
});

export function toolingMaker({ nominal, slots, solver, meshes = [], files = meshes }: StoredTooling): DeckMaker {
  const library = new MeshLibrary(InputFiles.fromStored(files));
  const usual = checked(nominal);
  return (inputs, fromDefault) => {
    try {
      const given = [checked(filled(nominal, slots, inputs)), usual];
      const [tooling, meshed] = fromDefault ? given.map(withDefaultMesh) : given;
      return buildToolingDeck(tooling, solver, { nominal: meshed, library, file: TOOLING_NAME });
    } catch (error) {
      throw error instanceof ToolingError ? new InputError([{ file: TOOLING_NAME, message: error.message }]) : error;
    }
  };
}
