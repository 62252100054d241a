// One run of NLopt. It has a thread to itself, because it calls back synchronously and installs process-wide handlers.
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import type { NloptRequest, NloptTask, SharedAnswer } from './nlopt.js';

type Callback = (x: Float64Array, gradient: Float64Array | null) => number;

interface Optimizer {
  setLowerBounds(bounds: number[]): void;
  setUpperBounds(bounds: number[]): void;
  setMinObjective(objective: Callback, relativeStep: number): void;
  addInequalityConstraint(constraint: Callback, tolerance: number): void;
  addEqualityConstraint(constraint: Callback, tolerance: number): void;
  setMaxeval(count: number): void;
  optimize(start: number[]): unknown;
}

interface Nlopt {
  ready: Promise<unknown>;
  Algorithm: Record<string, unknown>;
  Optimize: new (algorithm: unknown, dimension: number) => Optimizer;
}

/** NLopt's step tolerance is relative to the coordinates, so its cube lies away from zero. */
const ORIGIN = 1;

const { task, flag, numbers } = workerData as { task: NloptTask } & SharedAnswer;
const dimension = task.start.length;
const rows = 1 + task.equalities.length;

/** NLopt asks for the objective first, and then for each constraint at the same point. */
function callback(row: number, sign = 1, shift = 0): Callback {
  return (x, gradient) => {
    if (row === 0) {
      const at = Array.from(x, (value) => value - ORIGIN);
      parentPort!.postMessage({ at, wantsSlopes: gradient !== null } satisfies NloptRequest);
      Atomics.wait(flag, 0, 0);
      Atomics.store(flag, 0, 0);
    }
    gradient?.set(numbers.subarray(rows + row * dimension, rows + (row + 1) * dimension).map((slope) => sign * slope));
    return sign * numbers[row] + shift;
  };
}

const nlopt = createRequire(import.meta.url)('nlopt-js') as Nlopt;
await nlopt.ready;
const optimizer = new nlopt.Optimize(nlopt.Algorithm[task.algorithm], dimension);
optimizer.setLowerBounds(task.start.map(() => ORIGIN));
optimizer.setUpperBounds(task.start.map(() => ORIGIN + 1));
optimizer.setMinObjective(callback(0), task.tolerance);
task.equalities.forEach((isEquality, k) => {
  if (!isEquality) optimizer.addInequalityConstraint(callback(k + 1), task.slack);
  else if (!task.banded) optimizer.addEqualityConstraint(callback(k + 1), task.slack);
  else for (const sign of [1, -1]) optimizer.addInequalityConstraint(callback(k + 1, sign, -task.slack / 2), 0);
});
// The budget mostly ends it sooner, but calls at known points cost none.
optimizer.setMaxeval(1000 * (dimension + 1));
try {
  optimizer.optimize(task.start.map((value) => value + ORIGIN));
} catch {
  // NLopt throws when rounding stops it, as it often does at an optimum. The driver judges the points that it saw.
}
parentPort!.postMessage(null);
