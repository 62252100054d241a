import type { MeshChoice } from '../../../src/refinement/grading.js';
import type { ModelRun, Points, RunRequests } from '../../plan/evaluator.js';
import type { Call } from '../../plan/formulas/expression.js';
import { constantColumn, type Column } from '../../plan/formulas/interpreter.js';
import { outputKey, smoothKey, type Job, type Outcome, type Outputs, type RunOutput } from '../../plan/job.js';

/** The mesh that evaluations run on, and what brings their outputs to those of a converged one. */
export interface MeshCorrection {
  mesh?: MeshChoice;
  /** A column for each of the plan's calls. */
  offsets(points: Points): Column[];
}

function shifted(outputs: Outputs, job: Job, offsets: readonly Column[], row: number): Outputs {
  const result = { ...outputs };
  job.outputs.forEach((request, k) => {
    for (const key of [outputKey(request), smoothKey(request)]) {
      const value = outputs[key];
      if (typeof value === 'number') result[key] = value + offsets[k][row];
    }
  });
  return result;
}

const corrected = (run: RunOutput, job: Job, [own, ...near]: Column[][], row: number): Partial<RunOutput> => ({
  outputs: shifted(run.outputs, job, own, row),
  nearby_outputs: run.nearby_outputs?.map((outputs, k) => shifted(outputs, job.nearby![k], near[k], row)),
});

const areAlike = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((text, k) => text === b[k]);

/**
 * What a batch needs of its runs, by row. Each outcome is let go as soon as it is read: holding thousands of them
 * would keep the garbage collector busy for a fifth of a resumed study's time.
 */
export class ModelOutputs {
  /** One for each of the plan's calls. */
  readonly columns: Column[];
  /** Why a run gave no answer. */
  readonly faults = new Map<number, string>();
  readonly warnings: (readonly string[] | undefined)[];
  /** See `Batch`. */
  readonly kept: (string | undefined)[];
  readonly runs?: Map<number, ModelRun>;
  private lastWarnings: readonly string[] = [];
  /** For the points, and then for each set of nearby ones. */
  private readonly offsets?: Column[][];

  constructor(points: Points, calls: readonly Call[], requests?: RunRequests, correction?: MeshCorrection) {
    const { count } = points;
    this.columns = calls.map(() => constantColumn(count, NaN));
    this.warnings = new Array(count);
    this.kept = new Array(count);
    if (requests) this.runs = new Map();
    this.offsets = correction && [points, ...(requests?.nearby ?? [])].map(correction.offsets);
  }

  add(row: number, job: Job, given: Outcome): void {
    if ('failure' in given) return void this.faults.set(row, given.failure.reason);
    // The journal keeps the outputs as they came, so a new correction costs no run.
    const outcome = this.offsets ? { ...given, ...corrected(given, job, this.offsets, row) } : given;
    this.runs?.set(row, { job, output: outcome });
    this.kept[row] = outcome.kept;
    if (!areAlike(outcome.warnings, this.lastWarnings)) this.lastWarnings = outcome.warnings;
    this.warnings[row] = this.lastWarnings;
    job.outputs.forEach((request, k) => {
      const value = outcome.outputs[outputKey(request)];
      if (typeof value === 'number') this.columns[k][row] = value;
      else if (!this.faults.has(row)) this.faults.set(row, value);
    });
  }
}
