import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from '../../solvers/solve.js';
import type { SolveOptions } from '../../solvers/solver.js';
import { buildModel } from '../../src/deck/build-model.js';
import { readDeck } from '../../src/deck/read.js';
import { writeJson } from '../folder/files.js';
import { reportRun, type RunReport } from './run-report.js';

export interface SolveDeckOptions extends SolveOptions {
  /** A folder for the results. Without one, no file is written. */
  out?: string;
}

/** What `numpress solve` does. Throws an `InputError` for a bad deck, and a `RunError` if the run cannot finish. */
export async function solveDeck(file: string, { out, ...options }: SolveDeckOptions = {}): Promise<RunReport> {
  const { model, warnings } = buildModel(readDeck(file), options.solver);
  // A folder that cannot be made should fail before the run, not after it.
  if (out) mkdirSync(out, { recursive: true });
  const report = reportRun(await solve(model, options));
  report.warnings.unshift(...warnings);
  if (out) writeJson(join(out, 'result.json'), report);
  return report;
}
