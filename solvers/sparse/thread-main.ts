// A worker thread: it takes its share of every job until it is terminated.
import { parentPort, workerData } from 'node:worker_threads';
import type { Exports } from '#kernels/sparse';
import { instantiate } from '../backend/kernel-instance.js';
import type { ThreadData } from './team.js';

const { modules, memory, job, thread } = workerData as ThreadData;
const [single, double] = [modules.single, modules.double].map((module) => instantiate<Exports>(module, memory));
parentPort?.postMessage('ready');
for (;;) (single.awaitJob(job) ? single : double).doJob(job, thread);
