import { pathToFileURL } from 'node:url';
import type { SolveOptions } from '../../../../solvers/common/solver.js';
import { solve } from '../../../../solvers/solve.js';
import { buildModel } from '../../../../src/deck/build-model.js';
import { writeDeck } from '../../../../src/deck/write.js';
import type { Model, SolverName } from '../../../../src/model/model.js';
import { CAPABILITIES, chooseSolver } from '../../../../src/model/solvers.js';
import { packagePath } from '../../../../src/package.js';
import { DEFAULT_TOLERANCE } from '../../../../src/refinement/converge.js';
import { checkMeasure, MEASURES } from '../../../../src/results/measures/measures.js';
import { counted } from '../../../../src/text/wording.js';
import { InputFiles } from '../../../../src/text/input-files.js';
import type { Expression } from '../../../plan/formulas/expression.js';
import { evaluateAt } from '../../../plan/formulas/interpreter.js';
import type { MeshSettings, ModelContext, NamedFile, PlanModel } from '../../../plan/plan-model.js';
import { fingerprintOf, solverFingerprint } from '../../fingerprint.js';
import { reportBadSetting, readChanges, type WrittenChanges } from './read-changes.js';
import { deckMaker, settingsFor, type DeckRecipe } from './recipe.js';
import type { DeckRunSettings } from './runner.js';
import { readSolverSettings, type WrittenSolving } from './solver-settings.js';
import type { MadeDeck } from './stored-deck.js';

/** Flow's is that of runs which replay the same time steps. */
const NOISE: Record<SolverName, number> = { explicit: 1e-5, flow: 1e-8 };

/** The deck that a `model` block starts from. */
export interface BaseDeck extends Pick<DeckRunSettings, 'forceFactors'> {
  /** For the user. */
  name: string;
  /** It names no folder: neither the results nor their fingerprint may depend on where the study was started from. */
  stored: DeckRecipe['base'];
  inputs: Expression[];
  /** At the nominal point. */
  nominal: MadeDeck;
  files: NamedFile[];
  /** From reading them, which a run does not do again. */
  fileWarnings: string[];
  /** Of a blank that a tooling meshes: its `element_size` over the default one, if it has one. */
  meshing?: { overDefault?: number };
}

/** A path that may name nodes or elements, which another mesh numbers otherwise. */
const INTO_MESH = /\b(NODES?|NODES_SET|ELEMENT)\b/i;

function meshSettings(
  { meshing }: BaseDeck,
  written: WrittenSolving,
  { blends, targets }: Pick<DeckRecipe, 'blends' | 'targets'>,
  model: Model,
): MeshSettings {
  const mode = written.mesh ?? (meshing && meshing.overDefault === undefined ? 'auto' : 'check');
  const mayRemesh = mode === 'check' && blends.length === 0 && !targets.some(({ path }) => INTO_MESH.test(path));
  return {
    mode,
    tolerance: written.mesh_tolerance ?? DEFAULT_TOLERANCE,
    elements: model.sheet.elementIds.length,
    overDefault: mayRemesh ? meshing?.overDefault : undefined,
  };
}

const TRIAL_SECONDS = 3;

class TrialOver extends Error {
  constructor(readonly fraction: number) {
    super();
  }
}

/** The CPU seconds of one run. A long run is broken off, and its time extrapolated. */
async function timeTrialRun(model: Model, options: SolveOptions): Promise<number> {
  const start = process.cpuUsage();
  const seconds = (): number => process.cpuUsage(start).user / 1e6;
  const onProgress = (fraction: number): void => {
    if (fraction > 0 && seconds() > TRIAL_SECONDS) throw new TrialOver(fraction);
  };
  try {
    await solve(model, { ...options, onProgress });
    return seconds();
  } catch (error) {
    if (error instanceof TrialOver) return seconds() / error.fraction;
    throw error;
  }
}

/** Throws an `InputError` where the changes do not fit the deck, or the deck is unsound at the nominal point. */
export async function planModelOf(
  base: BaseDeck,
  written: WrittenChanges & WrittenSolving,
  context: ModelContext,
): Promise<PlanModel> {
  const { source } = context;
  const curves = new InputFiles(source.directory);
  const solving = readSolverSettings(written, curves, source);
  const { inputs: changeInputs, files, ...changes } = readChanges(written, base.nominal.deck, context);
  source.stopOnProblems();

  const inputs = [...base.inputs, ...changeInputs];
  const values = inputs.map((formula) => evaluateAt(formula, context.nominal));
  const setValues = values.slice(base.inputs.length + changes.parameters.length + changes.blends.length);
  reportBadSetting(base.nominal.deck, settingsFor(changes.targets, setValues), source);
  source.stopOnProblems();

  const recipe = { base: base.stored, ...changes };
  const deckAt = await deckMaker(recipe);
  const { model, warnings } = buildModel(
    { ...deckAt(values).deck, file: base.nominal.deck.file },
    solving.options.solver,
  );
  const solver = chooseSolver(model, solving.options.solver);
  const settings: DeckRunSettings = { recipe, forceFactors: base.forceFactors, ...solving };
  const mesh = meshSettings(base, written, changes, model);
  if (mesh.mode === 'fixed' && written.mesh_tolerance !== undefined) {
    source.warn(['model', 'mesh_tolerance'], 'a fixed mesh makes no use of this; it is for auto and check');
  }
  source.addWarnings([...base.fileWarnings, ...curves.warnings]);
  const module = pathToFileURL(packagePath('dist/studies/running/models/deck/runner.js')).href;
  const code = solverFingerprint();
  return {
    describe(used) {
      const own = model.sheet.parts.some(({ material }) => material.formingLimit) ? 'measured' : 'hill-swift';
      const limit = used.includes('fld_margin') ? `, ${solving.formingLimit?.type ?? own} forming limit curve` : '';
      const elements = counted(mesh.elements, 'sheet element') + (mesh.mode === 'auto' ? ' before refinement' : '');
      return `${base.name}, ${elements}, ${solver} solver${limit}`;
    },
    warnings: [...base.nominal.warnings, ...warnings],
    inputs,
    functions: [...MEASURES.keys()],
    checkOutput: (request) => checkMeasure({ model, solver }, request.name, request.args),
    noise: NOISE[solver],
    semiAnalytic: CAPABILITIES[solver].sensitivities,
    solver,
    mesh,
    fingerprint: fingerprintOf(code, JSON.stringify(settings)),
    files: new Map([...base.files, ...files, ...curves.contents]),
    runner: { module, code, settings },
    savingRunner: (saveIn) => ({ module, code, settings: { ...settings, saveIn } }),
    deckText: (at) => writeDeck(deckAt(at).deck),
    estimateSeconds: () => timeTrialRun(model, solving.options),
  };
}
