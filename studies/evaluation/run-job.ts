import { InputError, RunError } from '../../src/errors.js';
import type { Job, Outcome, RunFailure, Runner } from '../models/runner.js';

function failureOf(error: unknown): RunFailure {
  if (error instanceof InputError)
    return { kind: 'input', reason: `impossible value: ${error.message.split('\n')[0]}` };
  if (error instanceof RunError) return { kind: 'solver', reason: error.message };
  return { kind: 'crash', reason: `the run crashed: ${error}` };
}

/** Turns whatever happens in a run into an outcome. */
export async function runJob(runner: Runner, job: Job): Promise<Outcome> {
  const start = performance.now();
  const seconds = (): number => Math.round(performance.now() - start) / 1000;
  try {
    return { ...(await runner(job)), seconds: seconds() };
  } catch (error) {
    return { failure: failureOf(error), seconds: seconds() };
  }
}
