import type { FailedRuns } from '../folder/failed-runs.js';
import type { Journal } from '../folder/journal.js';
import type { Call } from '../formulas/expression.js';
import { constantColumn, evaluateFormula, type Column } from '../formulas/interpreter.js';
import type { PlanModel } from '../models/model-kind.js';
import { faultOf, jobKey, outputKey, type Job, type Outcome } from '../models/runner.js';
import type { ModelRun, Points, RunRequests } from './evaluator.js';
import type { Executor } from './executor.js';
import { allFailedError, type Ledger } from './ledger.js';
import { MessageTally } from './tally.js';

export interface ModelRunsParts {
  model: PlanModel;
  calls: readonly Call[];
  executor: Executor;
  journal: Journal;
  /** Absent where the study has no folder. */
  failedRuns?: FailedRuns;
  ledger: Ledger;
  giveUpAfter: number;
}

export interface ModelOutputs {
  calls: Map<Call, Column>;
  runs: Map<number, ModelRun>;
}

function jobsAt(points: Points, { model, calls }: ModelRunsParts): Job[] {
  const inputs = model.inputs.map((formula) => evaluateFormula(formula, points));
  const args = calls.map((call) =>
    call.args.map((arg) => (arg.kind === 'text' ? arg.value : evaluateFormula(arg, points))),
  );
  return Array.from({ length: points.count }, (_, row) => ({
    inputs: inputs.map((column) => column[row]),
    outputs: calls.map(({ name }, index) => ({
      name,
      args: args[index].map((arg) => (typeof arg === 'string' ? arg : arg[row])),
    })),
  }));
}

function refusal({ inputs, outputs }: Job): Outcome | undefined {
  const isOdd = (value: number | string): boolean => typeof value === 'number' && !Number.isFinite(value);
  const odd = inputs.find(isOdd) ?? outputs.find(({ args }) => args.some(isOdd))?.args.find(isOdd);
  if (odd === undefined) return undefined;
  return { failure: { kind: 'input', reason: `impossible value: a formula for the model gives ${odd}` }, seconds: 0 };
}

/** Gets the model's outputs at batches of points: from the journal where it has them, else from the executor. */
export class ModelRuns {
  constructor(private readonly parts: ModelRunsParts) {}

  /** Skips the rows that are among `failures`, and adds those that fail. */
  async outputs(points: Points, failures: Map<number, string>, requests: RunRequests): Promise<ModelOutputs> {
    const { calls, ledger } = this.parts;
    const nearby = requests.nearby?.map((each) => jobsAt(each, this.parts));
    const jobs = jobsAt(points, this.parts).map(({ inputs, outputs }, row) => ({
      inputs,
      outputs,
      nearby: nearby?.map((each) => each[row]),
      replay: requests.replays?.[row],
    }));
    const runs = new Map<number, ModelRun>();
    const outcomes = await this.outcomes(jobs, points, failures);
    const columns = calls.map(() => constantColumn(points.count, NaN));
    outcomes.forEach((outcome, row) => {
      if ('failure' in outcome) return void failures.set(row, outcome.failure.reason);
      runs.set(row, { job: jobs[row], output: outcome });
      for (const warning of outcome.warnings) ledger.modelWarnings.add(warning, ledger.evaluations + row + 1);
      jobs[row].outputs.forEach((request, index) => {
        const value = outcome.outputs[outputKey(request)];
        if (typeof value === 'number') columns[index][row] = value;
        else failures.set(row, value);
      });
    });
    return { calls: new Map(calls.map((call, index) => [call, columns[index]])), runs };
  }

  private async outcomes(jobs: Job[], points: Points, skipped: ReadonlyMap<number, string>): Promise<Outcome[]> {
    const { journal, executor, failedRuns, ledger } = this.parts;
    const outcomes = new Array<Outcome>(jobs.length);
    const settle = (row: number, outcome: Outcome): void => {
      outcomes[row] = outcome;
      ledger.tick(faultOf(jobs[row], outcome) !== undefined);
      if (ledger.evaluations === 0) this.stopIfHopeless(jobs, outcomes, row);
    };

    // Points that differ only in variables that the model never sees share a run.
    const waiting = new Map<string, number[]>();
    jobs.forEach((job, row) => {
      if (skipped.has(row)) return;
      const refused = refusal(job);
      const found = refused ? undefined : journal.find(job);
      if (found?.earlier) ledger.reused++;
      const known = refused ?? found?.outcome;
      if (known) return settle(row, known);
      const key = jobKey(job);
      if (!waiting.get(key)?.push(row)) waiting.set(key, [row]);
    });

    const groups = [...waiting.values()];
    const toRun = groups.map(([row]) => ({
      ...jobs[row],
      variables: Object.fromEntries([...points.values].map(([name, column]) => [name, column[row]])),
    }));
    await executor.run(toRun, (index, { remains, ...outcome }) => {
      const rows = groups[index];
      failedRuns?.update(ledger.evaluations + rows[0] + 1, toRun[index], { ...outcome, remains });
      journal.record(toRun[index], outcome);
      for (const row of rows) settle(row, outcome);
    });
    return outcomes;
  }

  /** Looks at the first points, not at the first to finish, so that the verdict is the same for any number of jobs. */
  private stopIfHopeless(jobs: Job[], outcomes: Outcome[], settledRow: number): void {
    const { giveUpAfter } = this.parts;
    if (settledRow >= giveUpAfter) return;
    const reasons = new MessageTally();
    for (let row = 0; row < giveUpAfter; row++) {
      const fault = outcomes[row] && faultOf(jobs[row], outcomes[row]);
      if (fault === undefined) return;
      reasons.add(fault, row + 1);
    }
    throw allFailedError(giveUpAfter, reasons);
  }
}
