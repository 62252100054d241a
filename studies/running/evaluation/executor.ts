import type { Job, Outcome } from '../../plan/job.js';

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
