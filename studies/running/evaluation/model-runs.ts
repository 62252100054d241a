import type { FailedRuns } from '../folder/failed-runs.js';
import { hashOf } from '../folder/journal-line.js';
import type { Journal } from '../folder/journal.js';
import type { Call } from '../../plan/formulas/expression.js';
import type { PlanModel } from '../../plan/plan-model.js';
import { jobKey, type Executor, type Job, type Outcome } from '../../plan/job.js';
import { repeatedPoint } from '../../plan/variables/spaces.js';
import type { Point } from '../../plan/variables/variables.js';
import { adjuster, type Adjustment } from './adjustment.js';
import type { Points, RunRequests } from '../../plan/evaluator.js';
import { jobMaker, refusalOf } from './jobs.js';
import { allFailedError, MessageTally, type Ledger } from '../progress.js';
import { ModelOutputs } from './model-outputs.js';

export interface ModelRunsParts {
  model: PlanModel;
  calls: readonly Call[];
  executor: Executor;
  journal: Journal;
  /** Absent where the study has no folder. */
  failedRuns?: FailedRuns;
  ledger: Ledger;
  giveUpAfter: number;
  signal?: AbortSignal;
}

/** Points that differ only in variables that the model never sees share a run. */
interface WaitingRun {
  job: Job;
  rows: number[];
}

type Settle = (row: number, job: Job, outcome: Outcome) => void;

function unlessAborted<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

/** Gets the model's outputs at batches of points: from the journal where it has them, else from the executor. */
export class ModelRuns {
  /** For all further evaluations. */
  adjustment?: Adjustment;
  /** By the hash of their inputs, since points may share a run. */
  private readonly costs = new Map<number, number>();

  constructor(private readonly parts: ModelRunsParts) {}

  /** Of the evaluations so far, whether they ran now or earlier, and in whatever order. See `costOf`. */
  get cost(): number {
    return Float64Array.from(this.costs.values())
      .sort()
      .reduce((sum, cost) => sum + cost, 0);
  }

  jobAt(point: Point): Job {
    const { model, calls } = this.parts;
    return { ...jobMaker(repeatedPoint(point, 1), model, calls)(0), variables: Object.fromEntries(point) };
  }

  /** Runs that are no evaluations: they are journalled, but not counted, adjusted or kept when they fail. */
  async runAside(jobs: readonly Job[]): Promise<Outcome[]> {
    const { journal, executor, ledger, signal } = this.parts;
    const outcomes = jobs.map((job) => refusalOf(job) ?? journal.find(job)?.outcome);
    const waiting = [...jobs.keys()].filter((index) => !outcomes[index]);
    const running = executor.run(
      waiting.map((index) => jobs[index]),
      (place, outcome) => {
        const index = waiting[place];
        outcomes[index] = { ...outcome, remains: undefined };
        journal.record(jobs[index], outcomes[index]);
        ledger.tickMesh();
      },
    );
    await unlessAborted(running, signal);
    return outcomes as Outcome[];
  }

  /** Skips the rows that are among `failures`, and adds those that fail. */
  async outputs(points: Points, failures: Map<number, string>, requests?: RunRequests): Promise<ModelOutputs> {
    const { model, calls, ledger, signal } = this.parts;
    const adjusted = adjuster(this.adjustment, points, requests);
    const outputs = new ModelOutputs(points.count, calls, requests !== undefined);
    const settle: Settle = (row, job, outcome) => {
      outputs.add(row, job, adjusted(row, job, outcome));
      if ('cost' in outcome)
        this.costs.set(hashOf(job.inputs), Math.max(outcome.cost!, this.costs.get(hashOf(job.inputs)) ?? 0));
      ledger.tick(outputs.faults.has(row));
      if (ledger.evaluations === 0) this.stopIfHopeless(outputs.faults);
    };
    const jobAt = jobMaker(points, model, calls, requests);
    const waiting = new Map<string, WaitingRun>();
    for (let row = 0; row < points.count; row++) {
      if (failures.has(row)) continue;
      const job = jobAt(row);
      job.mesh = this.adjustment?.mesh;
      const known = refusalOf(job) ?? this.recall(job);
      if (known) settle(row, job, known);
      else if (!waiting.get(jobKey(job))?.rows.push(row)) waiting.set(jobKey(job), { job, rows: [row] });
    }
    await unlessAborted(this.run([...waiting.values()], points, settle), signal);

    for (const [row, fault] of outputs.faults) failures.set(row, fault);
    outputs.warnings.forEach((warnings, row) =>
      warnings?.forEach((warning) => ledger.modelWarnings.add(warning, ledger.evaluations + row + 1)),
    );
    return outputs;
  }

  private recall(job: Job): Outcome | undefined {
    const found = this.parts.journal.find(job);
    if (found?.earlier) this.parts.ledger.reused++;
    return found?.outcome;
  }

  private async run(waiting: WaitingRun[], points: Points, settle: Settle): Promise<void> {
    const { journal, executor, failedRuns, ledger } = this.parts;
    const jobs = waiting.map(({ job, rows: [row] }) => ({
      ...job,
      variables: Object.fromEntries([...points.values].map(([name, column]) => [name, column[row]])),
    }));
    await executor.run(jobs, (index, { remains, ...outcome }) => {
      const { job, rows } = waiting[index];
      failedRuns?.update(ledger.evaluations + rows[0] + 1, jobs[index], { ...outcome, remains });
      journal.record(jobs[index], outcome);
      for (const row of rows) settle(row, job, outcome);
    });
  }

  /** Looks at the first points, not at the first to finish, so that the verdict is the same for any number of jobs. */
  private stopIfHopeless(faults: ReadonlyMap<number, string>): void {
    const { giveUpAfter } = this.parts;
    for (let row = 0; row < giveUpAfter; row++) if (!faults.has(row)) return;
    const reasons = new MessageTally();
    for (let row = 0; row < giveUpAfter; row++) reasons.add(faults.get(row)!, row + 1);
    throw allFailedError(giveUpAfter, reasons);
  }
}
