// The program of a worker process. Its one argument is the driver's process id.
import { writeFile } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { InputError, RunError } from '../../../src/errors.js';
import {
  ProgramError,
  type Job,
  type Outcome,
  type RunFailure,
  type Runner,
  type RunnerSetup,
} from '../../plan/job.js';
import { solverFingerprint } from '../fingerprint.js';
import { killProcessTree } from '../processes.js';
import { OUT_OF_MEMORY, type Assignment } from './worker-process.js';

new Worker(new URL('./watchdog.js', import.meta.url), { workerData: Number(process.argv[2]) }).unref();
// When Linux runs out of memory, it should pick a run rather than the driver.
if (process.platform === 'linux') writeFile('/proc/self/oom_score_adj', '800', () => {});

// An answer that cannot be sent means that the driver is gone.
const answer = (message: object | string): unknown => process.send!(message, () => {});

const OTHER_SOLVER =
  "numpress's solver has changed since the study started; run the study again, so that it rests on one";

/** Workers start all through a study, on a cluster for days, so an upgrade can come between two of them. */
function markUpgraded(outcome: Outcome): object {
  const warnings = 'failure' in outcome ? undefined : [...outcome.warnings, OTHER_SOLVER];
  return { ...outcome, warnings, tainted: true };
}

process.once('message', async ({ module, code, settings }: RunnerSetup) => {
  const runner: Runner = await (await import(module)).createRunner(settings);
  const isUpgraded = code !== undefined && code !== solverFingerprint();
  process.on('message', async ({ job, folder }: Assignment) => {
    const outcome = await runJob(runner, job, folder);
    answer(isUpgraded ? markUpgraded(outcome) : outcome);
  });
  answer('ready');
});
process.on('disconnect', () => killProcessTree(process.pid));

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
async function runJob(runner: Runner, job: Job, folder: string): Promise<Outcome> {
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
