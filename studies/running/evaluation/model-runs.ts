import type { Points, RunRequests } from '../../plan/evaluator.js';
import type { Call } from '../../plan/formulas/expression.js';
import { evaluateFormula } from '../../plan/formulas/interpreter.js';
import { jobKey, type Executor, type Job, type Outcome, type OutputRequest } from '../../plan/job.js';
import type { PlanModel } from '../../plan/plan-model.js';
import { repeatedPoint, type Point } from '../../plan/variables/variables.js';
import type { FailedRuns } from '../folder/failed-runs.js';
import { hashOf } from '../folder/journal-line.js';
import type { Journal } from '../folder/journal.js';
import { allFailedError, MessageGroups, type EvaluationCounter } from '../progress.js';
import { ModelOutputs, type MeshCorrection } from './model-outputs.js';

interface ModelRunsParts {
  model: PlanModel;
  calls: readonly Call[];
  executor: Executor;
  journal: Journal;
  /** Absent where the study has no folder. */
  failedRuns?: FailedRuns;
  counter: EvaluationCounter;
  giveUpAfter: number;
  signal?: AbortSignal;
  /** For a guide: the study's own runs, whose mesh it shares. */
  guides?: ModelRuns;
}

/** Points that differ only in variables that the model never sees share a run. */
interface WaitingRun {
  job: Job;
  rows: number[];
}

type Settle = (row: number, job: Job, outcome: Outcome) => void;

/** Makes the job of any row. Most jobs of a resumed study are needed only for a moment, so none is kept. */
function jobMaker(
  points: Points,
  model: PlanModel,
  calls: readonly Call[],
  { nearby, replays }: RunRequests = {},
): (row: number) => Job {
  const inputs = model.inputs.map((formula) => evaluateFormula(formula, points));
  const args = calls.map((call) =>
    call.args.map((arg) => (arg.kind === 'text' ? arg.value : evaluateFormula(arg, points))),
  );
  const requestsAt = (row: number): OutputRequest[] =>
    calls.map(({ name }, k) => ({ name, args: args[k].map((arg) => (typeof arg === 'string' ? arg : arg[row])) }));
  const nearbyMakers = nearby?.map((each) => jobMaker(each, model, calls));
  return (row) => ({
    inputs: inputs.map((column) => column[row]),
    outputs: requestsAt(row),
    nearby: nearbyMakers?.map((jobAt) => jobAt(row)),
    replay: replays?.[row],
  });
}

const isOdd = (value: number | string): boolean => typeof value === 'number' && !Number.isFinite(value);

/** The outcome of a job that no model should be given. */
function impossibleInputs({ inputs, outputs }: Job): Outcome | undefined {
  const odd = inputs.find(isOdd) ?? outputs.find(({ args }) => args.some(isOdd))?.args.find(isOdd);
  if (odd === undefined) return undefined;
  return { failure: { kind: 'input', reason: `impossible value: a formula for the model gives ${odd}` }, seconds: 0 };
}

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
  correction?: MeshCorrection;
  /** By the hash of their inputs, since points may share a run. */
  private readonly costs = new Map<number, number>();

  constructor(private readonly parts: ModelRunsParts) {}

  get isGuide(): boolean {
    return this.parts.guides !== undefined;
  }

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

  /** Runs that are no evaluations: they are journalled, but not counted, corrected or kept when they fail. */
  async runUncounted(jobs: readonly Job[]): Promise<Outcome[]> {
    const { journal, executor, counter, signal } = this.parts;
    const outcomes = jobs.map((job) => impossibleInputs(job) ?? journal.find(job)?.outcome);
    const waiting = [...jobs.keys()].filter((index) => !outcomes[index]);
    const running = executor.run(
      waiting.map((index) => jobs[index]),
      (place, outcome) => {
        const index = waiting[place];
        outcomes[index] = { ...outcome, remains: undefined };
        journal.record(jobs[index], outcomes[index]);
        counter.tickMesh();
      },
    );
    await unlessAborted(running, signal);
    return outcomes as Outcome[];
  }

  /** Skips the rows that are among `failures`, and adds those that fail. */
  async outputs(points: Points, failures: Map<number, string>, requests?: RunRequests): Promise<ModelOutputs> {
    const { model, calls, counter, signal, guides } = this.parts;
    const outputs = new ModelOutputs(points, calls, requests, this.correction);
    const settle: Settle = (row, job, outcome) => {
      outputs.add(row, job, outcome);
      if ('cost' in outcome)
        this.costs.set(hashOf(job.inputs), Math.max(outcome.cost!, this.costs.get(hashOf(job.inputs)) ?? 0));
      counter.tick(!guides && outputs.faults.has(row));
      if (!guides && counter.evaluations === counter.guided) this.stopIfFirstAllFailed(outputs.faults);
    };
    const jobAt = jobMaker(points, model, calls, requests);
    const waiting = new Map<string, WaitingRun>();
    for (let row = 0; row < points.count; row++) {
      if (failures.has(row)) continue;
      const job = jobAt(row);
      job.mesh = (guides ?? this).correction?.mesh;
      const known = impossibleInputs(job) ?? this.recall(job);
      if (known) settle(row, job, known);
      else if (!waiting.get(jobKey(job))?.rows.push(row)) waiting.set(jobKey(job), { job, rows: [row] });
    }
    await unlessAborted(this.run([...waiting.values()], points, settle), signal);

    for (const [row, fault] of outputs.faults) failures.set(row, fault);
    // No answer rests on a guide's run.
    if (guides) return outputs;
    outputs.warnings.forEach((warnings, row) =>
      warnings?.forEach((warning) => counter.modelWarnings.add(warning, counter.evaluations + row + 1)),
    );
    return outputs;
  }

  private recall(job: Job): Outcome | undefined {
    const found = this.parts.journal.find(job);
    if (found?.earlier) this.parts.counter.reused++;
    return found?.outcome;
  }

  private async run(waiting: WaitingRun[], points: Points, settle: Settle): Promise<void> {
    const { journal, executor, failedRuns, counter } = this.parts;
    const jobs = waiting.map(({ job, rows: [row] }) => ({
      ...job,
      variables: Object.fromEntries([...points.values].map(([name, column]) => [name, column[row]])),
    }));
    await executor.run(jobs, (index, { remains, ...outcome }) => {
      const { job, rows } = waiting[index];
      failedRuns?.update(counter.evaluations + rows[0] + 1, jobs[index], { ...outcome, remains });
      journal.record(jobs[index], outcome);
      for (const row of rows) settle(row, job, outcome);
    });
  }

  /** Looks at the first points, not at the first to finish, so that the verdict is the same for any number of jobs. */
  private stopIfFirstAllFailed(faults: ReadonlyMap<number, string>): void {
    const { giveUpAfter } = this.parts;
    for (let row = 0; row < giveUpAfter; row++) if (!faults.has(row)) return;
    const reasons = new MessageGroups();
    for (let row = 0; row < giveUpAfter; row++) reasons.add(faults.get(row)!, row + 1);
    throw allFailedError(giveUpAfter, reasons);
  }
}
