// What passes between the driver and whatever runs its model. All of it survives JSON.

/** A call such as `displacement_x(75, 0, 0)`, with its arguments worked out. */
export interface OutputRequest {
  name: string;
  args: (number | string)[];
}

export function outputKey({ name, args }: OutputRequest): string {
  return `${name}(${args.map((arg) => (typeof arg === 'string' ? `'${arg}'` : arg)).join(', ')})`;
}

export interface Job {
  inputs: number[];
  outputs: OutputRequest[];
}

export interface RunOutput {
  /** By `outputKey`: a finite number, or the reason that there is none. It may hold more than was asked for. */
  outputs: Record<string, number | string>;
  warnings: string[];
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
