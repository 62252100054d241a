import type { Batch, ModelRun } from '../../plan/evaluator.js';
import type { Coordinates } from './space.js';

/** One evaluated point of a space. */
export interface Probe {
  at: Coordinates;
  /** Of every variable, response and formula of the study. The last two are NaN if it failed. */
  values: ReadonlyMap<string, number>;
  /** Why the evaluation gave no answer. */
  failure?: string;
  run?: ModelRun;
}

/** By the name of a response or of a study's formula, its derivative by each coordinate. */
export type Gradients = ReadonlyMap<string, readonly number[]>;

export function probesOf({ values, failures, runs }: Batch, points: readonly Coordinates[]): Probe[] {
  return points.map((at, row) => ({
    at,
    values: new Map([...values].map(([name, column]) => [name, column[row]])),
    failure: failures.get(row),
    run: runs?.get(row),
  }));
}
