import { RunError } from '../../src/errors.js';

export class Interruption extends RunError {}

/** The first Ctrl-C asks the work to stop and tidy up. A second one ends the process at once. */
export async function untilCtrlC<Value>(
  message: string,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Interruption(message));
  process.once('SIGINT', interrupt);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', interrupt);
  }
}
