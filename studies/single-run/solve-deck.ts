import { existsSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { chooseSolver, solve } from '../../solvers/solve.js';
import type { SolveOptions } from '../../solvers/solver.js';
import { buildModel } from '../../src/deck/build-model.js';
import { readDeck } from '../../src/deck/read.js';
import { InputError } from '../../src/errors.js';
import { DEFAULT_THRESHOLDS } from '../../src/results/formability.js';
import type { Destination } from './run-output.js';
import { reportRun, type RunReport } from './run-report.js';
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
}

export async function solveDeckTo(
  destination: Destination | undefined,
  file: string,
  {
    checkSensitivities,
    riskMargin = DEFAULT_THRESHOLDS.riskMargin,
    maxThinning = DEFAULT_THRESHOLDS.maxThinning,
    ...options
  }: Omit<SolveDeckOptions, 'out'>,
): Promise<RunReport> {
  const thresholds = { ...DEFAULT_THRESHOLDS, riskMargin, maxThinning };
  const deck = readDeck(file);
  const { model, warnings } = buildModel(deck, options.solver);
  const analysis = { ...sensitivityOptions(deck, chooseSolver(model, options.solver), checkSensitivities), ...options };
  const output =
    destination && new (await import('./run-output.js')).RunOutput(destination, { deck, model, warnings, thresholds });
  const result = await (output?.solve(analysis) ?? solve(model, analysis));
  const report = reportRun(result, undefined, thresholds);
  if (checkSensitivities) await addSensitivityCheck(report, model, analysis);
  report.warnings.unshift(...warnings);
  output?.writeReport(result, report);
  return report;
}

/** What `numpress solve` does. Throws an `InputError` for a bad deck, and a `RunError` if the run cannot finish. */
export async function solveDeck(file: string, { out, ...options }: SolveDeckOptions = {}): Promise<RunReport> {
  if (out && existsSync(out) && !statSync(out).isDirectory()) {
    throw new InputError([{ file: out, message: 'this is a file; name a folder for the results' }]);
  }
  if (out && existsSync(join(out, 'study.json'))) {
    const message = "this is a study's folder, whose result and report would be lost; choose another with --out";
    throw new InputError([{ file: out, message }]);
  }
  return solveDeckTo(out ? { folder: out, name: parse(file).name } : undefined, file, options);
}
