import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import { buildModel } from '../../src/deck/build-model.js';
import { readDeck } from '../../src/deck/read.js';
import { InputError } from '../../src/errors.js';
import { refuseFile } from '../../src/files.js';
import { chooseSolver } from '../../src/model/solvers.js';
import { DEFAULT_TOLERANCE, MESH_MODES, type MeshMode } from '../../src/refinement/converge.js';
import { reportRun, withMeshError, type RunReport } from '../../src/report/run/run-report.js';
import { DEFAULT_THRESHOLDS } from '../../src/results/formability.js';
import { listOf } from '../../src/text/wording.js';
import type { SolveOptions } from '../common/solver.js';
import { Analysis } from './analysis.js';
import { solveWithMeshError, type MeshedSolution } from './mesh-error.js';
import type { Destination } from './run-output.js';
import { addSensitivityCheck, sensitivityOptions } from './sensitivities.js';

export interface SolveDeckOptions extends SolveOptions {
  /** A folder for the result files and the report. Without one, no file is written. */
  out?: string;
  /** Finds the derivatives by the deck's parameters with both methods, and compares them. */
  checkSensitivities?: boolean;
  /** The zone `risk_of_splits` lies within this major true strain of the forming limit. Defaults to 0.08. */
  riskMargin?: number;
  /** The zone `excessive_thinning` is thinned by more than this fraction. Defaults to 0.3. */
  maxThinning?: number;
  /** `auto` answers for a converged mesh. `check` answers for the deck's, and estimates its error. Defaults to `fixed`. */
  mesh?: MeshMode;
  /** Refinement ends when each figure's error is within this share of it. Defaults to 0.1. */
  meshTolerance?: number;
}

export async function solveDeckTo(
  destination: Destination | undefined,
  file: string,
  {
    checkSensitivities,
    riskMargin = DEFAULT_THRESHOLDS.riskMargin,
    maxThinning = DEFAULT_THRESHOLDS.maxThinning,
    mesh = 'fixed',
    meshTolerance = DEFAULT_TOLERANCE,
    ...options
  }: Omit<SolveDeckOptions, 'out'>,
): Promise<RunReport> {
  if (!MESH_MODES.includes(mesh)) throw new RangeError(`mesh is ${mesh}, not ${listOf(MESH_MODES)}.`);
  if (!(meshTolerance > 0 && meshTolerance < 1))
    throw new RangeError(`meshTolerance is ${meshTolerance}, not between 0 and 1.`);
  const thresholds = { ...DEFAULT_THRESHOLDS, riskMargin, maxThinning };
  const deck = readDeck(file);
  const { model, warnings } = buildModel(deck, options.solver);
  const solving = { ...sensitivityOptions(deck, chooseSolver(model, options.solver), checkSensitivities), ...options };
  const input = { deck, model, warnings, thresholds };
  const solveAsGiven = async (analysis: Analysis): Promise<MeshedSolution> => ({
    analysis,
    result: await analysis.solve(destination),
  });
  const { analysis, result, ...refinement } =
    mesh === 'fixed'
      ? await solveAsGiven(new Analysis(input, solving))
      : await solveWithMeshError(destination, input, solving, { mode: mesh, tolerance: meshTolerance });
  const report = withMeshError(reportRun(result, undefined, thresholds), refinement.mesh);
  if (checkSensitivities) await addSensitivityCheck(report, result.model, analysis.options);
  report.warnings.unshift(...warnings);
  analysis.output?.writeReport(result, report, refinement.finest);
  return report;
}

/** What `numpress solve` does. Throws an `InputError` for a bad deck, and a `RunError` if the run cannot finish. */
export async function solveDeck(file: string, { out, ...options }: SolveDeckOptions = {}): Promise<RunReport> {
  if (out) refuseFile(out, 'the results');
  if (out && existsSync(join(out, 'study.json'))) {
    const message = "this is a study's folder, whose result and report would be lost; choose another with --out";
    throw new InputError([{ file: out, message }]);
  }
  return solveDeckTo(out ? { folder: out, name: parse(file).name } : undefined, file, options);
}
