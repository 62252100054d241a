// Runs in a worker: sets a job's values in the deck, solves it, and measures the result.
import { solve } from '../../../solvers/solve.js';
import { buildModel } from '../../../src/deck/build-model.js';
import { parseDeck } from '../../../src/deck/read.js';
import { withValues, type Setting } from '../../../src/deck/set-values.js';
import type { Runner } from '../runner.js';
import { measureOutputs } from './outputs.js';
import type { SolverSettings } from './solver-settings.js';

/** An XPath that takes the next input, or the next `length` of them as a list. */
export interface Target {
  path: string;
  length?: number;
}

export interface DeckRunSettings extends SolverSettings {
  file: string;
  /** The deck itself, so that editing its file cannot change a running study. */
  text: string;
  targets: Target[];
}

export function settingsFor(targets: readonly Target[], inputs: readonly number[]): Setting[] {
  const left = [...inputs];
  return targets.map(({ path, length }) => ({
    path,
    value: length === undefined ? left.shift()! : left.splice(0, length),
  }));
}

export function createRunner({ file, text, targets, options, formingLimit }: DeckRunSettings): Runner {
  const deck = parseDeck(text, file);
  return async ({ inputs, outputs }) => {
    const { model, warnings } = buildModel(withValues(deck, settingsFor(targets, inputs)), options.solver);
    const result = await solve(model, options);
    return { outputs: measureOutputs(result, outputs, { formingLimit }), warnings: [...warnings, ...result.warnings] };
  };
}
