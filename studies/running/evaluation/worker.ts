// The program of a worker process. Its one argument is the driver's process id.
import { writeFile } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { killFamily } from '../folder/processes.js';
import type { Outcome, Runner, RunnerSetup } from '../../plan/job.js';
import { solverFingerprint } from '../models/solver-code.js';
import { runJob } from './run-job.js';
import type { Assignment } from './worker-process.js';

new Worker(new URL('./watchdog.js', import.meta.url), { workerData: Number(process.argv[2]) }).unref();
// When Linux runs out of memory, it should pick a run rather than the driver.
if (process.platform === 'linux') writeFile('/proc/self/oom_score_adj', '800', () => {});

// An answer that cannot be sent means that the driver is gone.
const answer = (message: object | string): unknown => process.send!(message, () => {});

const OTHER_SOLVER =
  "numpress's solver has changed since the study started; run the study again, so that it rests on one";

/** Workers start all through a study, on a cluster for days, so an upgrade can come between two of them. */
function doubted(outcome: Outcome): object {
  const warnings = 'failure' in outcome ? undefined : [...outcome.warnings, OTHER_SOLVER];
  return { ...outcome, warnings, tainted: true };
}

process.once('message', async ({ module, code, settings }: RunnerSetup) => {
  const runner: Runner = await (await import(module)).createRunner(settings);
  const isUpgraded = code !== undefined && code !== solverFingerprint();
  process.on('message', async ({ job, folder }: Assignment) => {
    const outcome = await runJob(runner, job, folder);
    answer(isUpgraded ? doubted(outcome) : outcome);
  });
  answer('ready');
});
process.on('disconnect', () => killFamily(process.pid));
