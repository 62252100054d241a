// A worker thread: it takes its share of every batch until it is terminated.
import { parentPort, workerData } from 'node:worker_threads';
import type { Exports } from '#kernels/explicit';
import { instantiate } from '../backend/kernel-instance.js';
import type { ThreadData } from './threads.js';

const { module, memory, simulation, thread } = workerData as ThreadData;
const kernel = instantiate<Exports>(module, memory);
parentPort?.postMessage('ready');
for (;;) kernel.runBatch(simulation, thread);
