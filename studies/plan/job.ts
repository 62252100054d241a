// What passes between the driver and whatever runs its model. All of it survives JSON.
import { RunError } from '../../src/errors.js';
import type { MeshChoice } from '../../src/refinement/grading.js';
import type { Reading } from '../../src/refinement/reading.js';
import type { Survey } from '../../src/refinement/survey.js';

/** A call such as `displacement_x(75, 0, 0)`, with its arguments worked out. */
export interface OutputRequest {
  name: string;
  args: (number | string)[];
}

export function outputKey({ name, args }: OutputRequest): string {
  if (args.length === 0) return `${name}()`;
  return `${name}(${args.map((arg) => (typeof arg === 'string' ? `'${arg}'` : arg)).join(', ')})`;
}

/** Where an output is an extreme, and so has kinks, a run also gives a smooth aggregate under this key. */
export function smoothKey(request: OutputRequest): string {
  return `smooth ${outputKey(request)}`;
}

/** Among a nearby job's outputs, this key says that the derivatives behind them did not converge. */
export const DOUBT_KEY = 'doubtful';

export interface Job {
  inputs: number[];
  outputs: OutputRequest[];
  /** Jobs so close to this one that its run predicts their outputs from its semi-analytic derivatives. */
  nearby?: Job[];
  /** Where several workers share a run: the slice of `nearby` that this one answers. */
  follows?: [from: number, to: number];
  /** The `time_steps` of another run, for this one to take too. */
  replay?: number[][];
  /** Defaults to the model's own. */
  mesh?: MeshChoice;
  /** Asks for `survey` and `readings` too. They change nothing else. */
  surveys?: true;
  /** Tells people which point this is. It has no effect on the run. */
  variables?: Record<string, number>;
}

/** Equal for jobs that one run answers. */
export function jobKey(job: Job): string {
  return JSON.stringify({ ...job, variables: undefined });
}

/** By `outputKey`: a finite number, or the reason that there is none. It may hold more than was asked for. */
export type Outputs = Record<string, number | string>;

export interface RunOutput {
  outputs: Outputs;
  warnings: string[];
  /** For each of the job's `nearby`. */
  nearby_outputs?: Outputs[];
  /** Of a solver that chooses its steps as it goes. Runs that are differenced must all take the same ones. */
  time_steps?: number[][];
  /** Of a run of numpress's own solvers. See `costOf`. */
  cost?: number;
  survey?: Survey;
  /** By `outputKey`, of the outputs that were asked for. */
  readings?: Record<string, Reading>;
  /** The model changed under this run, so no later study may reuse it. */
  tainted?: true;
  /** Where the run has left its part and its files, from the study's folder. */
  kept?: string;
}

export interface RunFailure {
  /**
   * `input` (an impossible value) and `solver` would happen again. The others may not: `program` is an outside program
   * that gave no answer, and `lost` a run that the cluster kept dropping.
   */
  kind: 'input' | 'solver' | 'timeout' | 'crash' | 'memory' | 'program' | 'lost';
  reason: string;
}

/** What a run that went wrong has left behind. */
interface Remains {
  log: string;
  /** Where it worked. A runner that needs no files never makes it. */
  folder?: string;
}

export type Outcome = (RunOutput | { failure: RunFailure }) & { seconds: number; remains?: Remains };

/** Why an outcome does not answer its job, if it does not. */
export function faultOf(job: Job, outcome: RunOutput | { failure: RunFailure }): string | undefined {
  if ('failure' in outcome) return outcome.failure.reason;
  return job.outputs.map((request) => outcome.outputs[outputKey(request)]).find((value) => typeof value === 'string');
}

export function mayPassNextTime(outcome: Outcome): boolean {
  return 'failure' in outcome && outcome.failure.kind !== 'input' && outcome.failure.kind !== 'solver';
}

/** An outside program ended badly, or left no answer. */
export class ProgramError extends RunError {}

/**
 * Throws an `InputError` for impossible inputs, and a `RunError` for a run that cannot finish. It may make `folder` to
 * work in, and leaves it only after a fault.
 */
export type Runner = (job: Job, folder: string) => Promise<RunOutput>;

export interface RunnerSetup {
  /** The URL of a module that exports `createRunner(settings): Runner`. */
  module: string;
  /** The `solverFingerprint` that the study started with, where the module runs numpress's own solvers. */
  code?: string;
  settings: unknown;
}

/** Runs a model's jobs somewhere. */
export interface Executor {
  /**
   * Reports each job once, as soon as it ends, in any order. A job that fails is an outcome, not an error.
   * Rejects at once if `onOutcome` throws. An outcome that does not answer its job comes with its `remains`.
   */
  run(jobs: readonly Job[], onOutcome: (index: number, outcome: Outcome) => void): Promise<void>;
  /** Ends whatever still runs, and reports nothing more. */
  close(): Promise<void>;
}
