import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { RunError } from '../../../src/errors.js';
import { packagePath } from '../../../src/package.js';
import type { Coordinates } from '../space.js';
import { distance, type Jacobian } from './problem.js';

export interface NloptTask {
  algorithm: 'LD_SLSQP' | 'LD_MMA' | 'LN_COBYLA' | 'LN_BOBYQA' | 'LN_NELDERMEAD';
  /** In the unit cube. */
  start: Coordinates;
  equalities: readonly boolean[];
  /** It stops at steps this short. */
  tolerance: number;
  /** By how much a constraint may be missed. */
  slack: number;
  /** Gives each equality as two inequalities, a slack apart. NLopt cannot take equalities that depend on each other. */
  banded: boolean;
}

export interface NloptRequest {
  at: Coordinates;
  wantsSlopes: boolean;
}

export interface NloptAnswer {
  /** The objective, and then each constraint. */
  values: readonly number[];
  /** Zero if they are left out. */
  slopes?: Jacobian;
}

/** The worker sleeps on `flag` until `numbers` hold the values, and then each one's gradient. */
export interface SharedAnswer {
  flag: Int32Array;
  numbers: Float64Array;
}

/** The start comes back from the worker's own cube with this much rounding. */
const ROUNDING = 1e-15;

/** Runs NLopt until it stops, or until `answer` gives nothing. */
export async function runNlopt(
  task: NloptTask,
  answer: (request: NloptRequest) => Promise<NloptAnswer | undefined>,
): Promise<void> {
  const size = (1 + task.equalities.length) * (1 + task.start.length);
  const flag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const numbers = new Float64Array(new SharedArrayBuffer(size * Float64Array.BYTES_PER_ELEMENT));
  // Standard output belongs to --json.
  const options = { workerData: { task, flag, numbers }, execArgv: [], stdout: true };
  const worker = new Worker(packagePath('dist/studies/methods/optimize/nlopt-worker.js'), options);
  let asked = false;
  try {
    for await (const [request] of on(worker, 'message', { close: ['exit'] }) as AsyncIterable<[NloptRequest | null]>) {
      if (!request && !asked)
        throw new RunError(
          `NLopt could not start ${task.algorithm}. The problem may be too large for its memory; choose another method.`,
        );
      asked = true;
      if (!request?.at.every(Number.isFinite)) return;
      const given = await answer(
        distance(request.at, task.start) < ROUNDING ? { ...request, at: task.start } : request,
      );
      if (!given) return;
      numbers.fill(0).set([...given.values, ...(given.slopes?.flat() ?? [])]);
      Atomics.store(flag, 0, 1);
      Atomics.notify(flag, 0);
    }
  } finally {
    await worker.terminate();
  }
}
