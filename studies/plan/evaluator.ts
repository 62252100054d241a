import type { Job, RunOutput } from './job.js';
import type { Points } from './variables/variables.js';

export type { Points };

/** What `gradients/` asks of a batch's runs. */
export interface RunRequests {
  /** Each holds one further point for each row, close to the row's own. See `Job`. */
  nearby?: readonly Points[];
  /** For each row, the time steps that its run must take. */
  replays?: readonly Job['replay'][];
}

export interface ModelRun {
  job: Job;
  output: RunOutput & { seconds: number };
}

/** The points, with a further column for each response and each formula of the study. */
export interface Batch extends Points {
  /** The reasons of the failed evaluations, by row. Such a row is NaN in all the further columns. */
  failures: ReadonlyMap<number, string>;
  /** By row: the runs that finished. Only with a model, and for a batch that came with `RunRequests`. */
  runs?: ReadonlyMap<number, ModelRun>;
  /** By row: where a run has left its part and its files, from the study's folder. */
  kept?: readonly (string | undefined)[];
  /** Whether the study's guide made it. */
  isGuide?: boolean;
}

/** Columns of this length stay in the processor's cache, and a batch of it keeps any number of jobs busy. */
export const BATCH_SIZE = 8192;

/** All that a method sees of the model. */
export interface Evaluator {
  /** What is left of `max_evaluations`. A method must not ask for more. */
  readonly remaining: number;
  /** Says how many evaluations the study now expects in all, for the progress bar. */
  expect(total: number): void;
  /** The points of a batch run in parallel. Wait for one batch before asking for the next. */
  evaluate(points: Points, requests?: RunRequests): Promise<Batch>;
}
