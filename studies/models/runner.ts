// What passes between the driver and whatever runs its model. All of it survives JSON.

/** A call such as `displacement_x(75, 0, 0)`, with its arguments worked out. */
export interface OutputRequest {
  name: string;
  args: (number | string)[];
}

export function outputKey({ name, args }: OutputRequest): string {
  return `${name}(${args.map((arg) => (typeof arg === 'string' ? `'${arg}'` : arg)).join(', ')})`;
}

/** Where an output is an extreme, and so has kinks, a run also gives a smooth aggregate under this key. */
export function smoothKey(request: OutputRequest): string {
  return `smooth ${outputKey(request)}`;
}

export interface Job {
  inputs: number[];
  outputs: OutputRequest[];
  /** Jobs so close to this one that its run predicts their outputs from its semi-analytic derivatives. */
  nearby?: Job[];
  /** The `time_steps` of another run, for this one to take too. */
  replay?: number[][];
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
}

export interface RunFailure {
  /** `input` (an impossible value) and `solver` would happen again; `timeout` and `crash` may not. */
  kind: 'input' | 'solver' | 'timeout' | 'crash';
  reason: string;
}

export type Outcome = (RunOutput | { failure: RunFailure }) & { seconds: number };

export function mayPassNextTime(outcome: Outcome): boolean {
  return 'failure' in outcome && (outcome.failure.kind === 'timeout' || outcome.failure.kind === 'crash');
}

/** Throws an `InputError` for impossible inputs, and a `RunError` for a run that cannot finish. */
export type Runner = (job: Job) => Promise<RunOutput>;

export interface RunnerSetup {
  /** The URL of a module that exports `createRunner(settings): Runner`. */
  module: string;
  settings: unknown;
}
