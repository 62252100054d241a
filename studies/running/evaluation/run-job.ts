import { InputError, RunError } from '../../../src/errors.js';
import { ProgramError, type Job, type Outcome, type RunFailure, type Runner } from '../../plan/job.js';

/** How V8, WebAssembly and the system say that there is no more memory. */
export const OUT_OF_MEMORY = /out of memory|allocation failed|could not allocate|unable to grow|ENOMEM|bad_alloc/i;

function failureOf(error: unknown): RunFailure {
  if (error instanceof InputError)
    return { kind: 'input', reason: `impossible value: ${error.message.split('\n')[0]}` };
  if (error instanceof RunError) {
    return { kind: error instanceof ProgramError ? 'program' : 'solver', reason: error.message };
  }
  if (OUT_OF_MEMORY.test(`${error}`)) return { kind: 'memory', reason: `the run ran out of memory: ${error}` };
  return { kind: 'crash', reason: `the run crashed: ${error}` };
}

/** Turns whatever happens in a run into an outcome. */
export async function runJob(runner: Runner, job: Job, folder: string): Promise<Outcome> {
  const start = performance.now();
  const seconds = (): number => Math.round(performance.now() - start) / 1000;
  try {
    return { ...(await runner(job, folder)), seconds: seconds() };
  } catch (error) {
    const failure = failureOf(error);
    const unforeseen = failure.kind === 'crash' || failure.kind === 'memory';
    const details = unforeseen ? (error as Error)?.stack : error instanceof InputError ? error.message : '';
    return { failure, seconds: seconds(), remains: { log: details ?? '' } };
  }
}
