import type { Deck } from '../deck/tree/deck.js';
import { attempt, InputError } from '../errors.js';
import type { SolverName } from '../model/model.js';
import { CAPABILITIES } from '../model/solvers.js';
import { InputFiles } from '../text/input-files.js';
import { rounded } from '../text/wording.js';
import { blankMesh, sharpestRadius } from './blank/blank.js';
import { composeDeck, type Setup } from './deck/compose-deck.js';
import { chooseSettings } from './deck/settings.js';
import { resolveMaterial, type SheetMaterial } from './input/materials.js';
import { MeshLibrary } from './input/mesh-library.js';
import type { DrawnTooling, Tooling } from './input/schema.js';
import { ToolingError } from './input/values.js';
import { checkClearance, drawnPress, flangeRim, importedPress } from './press/press.js';
import { punchShape } from './press/shapes.js';
import { type UnitWarning, unitWarnings } from './unit-warnings.js';

/** Everything that the deck will say. `nominal` settles all that cannot vary smoothly, such as counts of elements. */
function setUp(tooling: Tooling, nominal: Tooling, solver: SolverName, library: MeshLibrary): Setup {
  checkSpringback(tooling, solver);
  const material = resolveMaterial(tooling.material, library.files);
  const blank = blankMesh(tooling, nominal, library);
  const workpiece = { blank, thickness: material.thickness, held: isHeld(nominal) };
  const press =
    tooling.shape === 'meshes' ? importedPress(tooling, workpiece, library) : drawnPress(tooling, workpiece);
  const clampedNodes = isClamped(nominal) ? flangeRim(nominal, blankMesh(nominal, nominal, library)) : [];
  return { tooling, material, blank, press, clampedNodes, settings: chooseSettings(tooling, material, blank, solver) };
}

/** `setUp` stops at its first fault. These are the faults that do not follow from one another. */
export function separateFaults(tooling: Tooling, solver: SolverName, library: MeshLibrary): ToolingError[] {
  const material = (): SheetMaterial => resolveMaterial(tooling.material, library.files);
  const steps = [
    () => checkSpringback(tooling, solver),
    () => (tooling.shape === 'meshes' ? material() : checkClearance(tooling, material().thickness)),
    () => blankMesh(tooling, tooling, library),
    () => isHeld(tooling),
    ...(tooling.shape === 'meshes'
      ? (['punch', 'die'] as const).map((key) => () => library.load(key, tooling[key]))
      : [() => punchShape(tooling, 1)]),
  ];
  const outcomes = steps.map((step) => attempt(InputError, () => attempt<unknown, ToolingError>(ToolingError, step)));
  return outcomes.filter((outcome) => outcome instanceof ToolingError);
}

function checkSpringback(tooling: Tooling, solver: SolverName): void {
  if (!CAPABILITIES[solver].elasticity && tooling.process.springback) {
    throw new ToolingError('process.springback', 'needs the explicit solver: in flow the sheet has no elasticity');
  }
}

const isClamped = (tooling: Tooling): tooling is DrawnTooling =>
  tooling.shape !== 'meshes' && tooling.process.clamped === true;

function isHeld(tooling: Tooling): boolean {
  const force = tooling.process.holder_force;
  if (force !== undefined) return typeof force === 'number' ? force > 0 : force.some(([, value]) => value > 0);
  if (tooling.shape === 'meshes' ? !tooling.holder : tooling.process.clamped) return false;
  throw new ToolingError('process.holder_force', 'is missing; give the force in N, or 0 to form without a holder');
}

/** What makes the results of a setup doubtful. */
function setupWarnings({ tooling, press }: Setup): string[] {
  const [size = 0, radius] = [tooling.blank.element_size, sharpestRadius(tooling)];
  return [
    ...press.warnings,
    size > radius &&
      `Elements of ${rounded(size)} mm cannot follow a radius of ${rounded(radius)} mm. Make blank.element_size smaller than it.`,
  ].filter((warning) => warning !== false);
}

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
  unitWarnings: UnitWarning[];
}

/** Throws a `ToolingError` for an impossible geometry, and an `InputError` for a faulty mesh file. */
export function buildToolingDeck(
  tooling: Tooling,
  solver: SolverName,
  { nominal = tooling, library = new MeshLibrary(new InputFiles('.')), file }: BuildOptions = {},
): ToolingDeck {
  const setup = setUp(tooling, nominal, solver, library);
  return { deck: composeDeck(setup, file), warnings: setupWarnings(setup), unitWarnings: unitWarnings(setup) };
}
