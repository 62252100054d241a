import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { chooseSolver, solve } from '../../solvers/solve.js';
import type { SolveOptions } from '../../solvers/solver.js';
import { buildModel } from '../../src/deck/build-model.js';
import { readDeck } from '../../src/deck/read.js';
import { writeJson } from '../folder/files.js';
import { reportRun, type RunReport } from './run-report.js';
import { addSensitivityCheck, sensitivityOptions } from './sensitivities.js';

export interface SolveDeckOptions extends SolveOptions {
  /** A folder for the results. Without one, no file is written. */
  out?: string;
  /** Finds the derivatives by the deck's parameters with both methods, and compares them. */
  checkSensitivities?: boolean;
}

/** What `numpress solve` does. Throws an `InputError` for a bad deck, and a `RunError` if the run cannot finish. */
export async function solveDeck(
  file: string,
  { out, checkSensitivities, ...options }: SolveDeckOptions = {},
): Promise<RunReport> {
  const deck = readDeck(file);
  const { model, warnings } = buildModel(deck, options.solver);
  const analysis = { ...sensitivityOptions(deck, chooseSolver(model, options.solver), checkSensitivities), ...options };
  // A folder that cannot be made should fail before the run, not after it.
  if (out) mkdirSync(out, { recursive: true });
  const report = reportRun(await solve(model, analysis));
  if (checkSensitivities) await addSensitivityCheck(report, model, analysis);
  report.warnings.unshift(...warnings);
  if (out) writeJson(join(out, 'result.json'), report);
  return report;
}
