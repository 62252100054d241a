// The program of a worker process. Its one argument is the driver's process id.
import { Worker } from 'node:worker_threads';
import type { Job, Runner, RunnerSetup } from '../models/runner.js';
import { runJob } from './run-job.js';

new Worker(new URL('./watchdog.js', import.meta.url), { workerData: Number(process.argv[2]) }).unref();

process.once('message', async ({ module, settings }: RunnerSetup) => {
  const runner: Runner = await (await import(module)).createRunner(settings);
  process.on('message', async (job: Job) => process.send!(await runJob(runner, job)));
  process.send!('ready');
});
process.on('disconnect', () => process.exit());
