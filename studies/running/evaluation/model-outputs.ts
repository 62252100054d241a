import type { Call } from '../../plan/formulas/expression.js';
import { constantColumn, type Column } from '../../plan/formulas/interpreter.js';
import { outputKey, type Job, type Outcome } from '../../plan/job.js';
import type { ModelRun } from '../../plan/evaluator.js';

const areAlike = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((text, k) => text === b[k]);

/**
 * What a batch needs of its runs, by row. Each outcome is let go as soon as it is read: holding thousands of them
 * would keep the garbage collector busy for a fifth of a resumed study's time.
 */
export class ModelOutputs {
  readonly calls: ReadonlyMap<Call, Column>;
  /** Why a run gave no answer. */
  readonly faults = new Map<number, string>();
  readonly warnings: (readonly string[] | undefined)[];
  /** See `Batch`. */
  readonly kept: (string | undefined)[];
  readonly runs?: Map<number, ModelRun>;
  private readonly columns: Column[];
  private lastWarnings: readonly string[] = [];

  constructor(count: number, calls: readonly Call[], withRuns: boolean) {
    this.columns = calls.map(() => constantColumn(count, NaN));
    this.calls = new Map(calls.map((call, k) => [call, this.columns[k]]));
    this.warnings = new Array(count);
    this.kept = new Array(count);
    if (withRuns) this.runs = new Map();
  }

  add(row: number, job: Job, outcome: Outcome): void {
    if ('failure' in outcome) return void this.faults.set(row, outcome.failure.reason);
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
