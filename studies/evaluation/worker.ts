// The program of a worker process. Its one argument is the driver's process id.
import { writeFile } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { killFamily } from '../folder/processes.js';
import type { Runner, RunnerSetup } from '../models/runner.js';
import { runJob } from './run-job.js';
import type { Assignment } from './worker-process.js';

new Worker(new URL('./watchdog.js', import.meta.url), { workerData: Number(process.argv[2]) }).unref();
// When Linux runs out of memory, it should pick a run rather than the driver.
if (process.platform === 'linux') writeFile('/proc/self/oom_score_adj', '800', () => {});

// An answer that cannot be sent means that the driver is gone.
const answer = (message: object | string): unknown => process.send!(message, () => {});

process.once('message', async ({ module, settings }: RunnerSetup) => {
  const runner: Runner = await (await import(module)).createRunner(settings);
  process.on('message', async ({ job, folder }: Assignment) => answer(await runJob(runner, job, folder)));
  answer('ready');
});
process.on('disconnect', () => killFamily(process.pid));
