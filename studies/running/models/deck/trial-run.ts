import { solve } from '../../../../solvers/solve.js';
import type { SolveOptions } from '../../../../solvers/common/solver.js';
import type { Model } from '../../../../src/model/model.js';

const TRIAL_SECONDS = 3;

class TrialOver extends Error {
  constructor(readonly fraction: number) {
    super();
  }
}

/** The CPU seconds of one run. A long run is broken off, and its time extrapolated. */
export async function timeTrialRun(model: Model, options: SolveOptions): Promise<number> {
  const start = process.cpuUsage();
  const seconds = (): number => process.cpuUsage(start).user / 1e6;
  const onProgress = (fraction: number): void => {
    if (fraction > 0 && seconds() > TRIAL_SECONDS) throw new TrialOver(fraction);
  };
  try {
    await solve(model, { ...options, onProgress });
    return seconds();
  } catch (error) {
    if (error instanceof TrialOver) return seconds() / error.fraction;
    throw error;
  }
}
