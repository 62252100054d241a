import { RunError } from '../src/errors.js';
import type { Frame } from '../src/results/result.js';

/** A run that found no equilibrium beyond some time. The message says where and why. */
export class StalledError extends RunError {
  override readonly name = 'StalledError';

  /** `lastFrame` is the last state that was in equilibrium. */
  constructor(
    message: string,
    readonly lastFrame: Frame,
  ) {
    super(message);
  }
}
