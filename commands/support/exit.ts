import { InputError, RunError } from '../../src/errors.js';

export const EXIT = { done: 0, runFailed: 1, badInput: 2, needsAttention: 3, interrupted: 130 } as const;

class Interruption extends RunError {}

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

/** What to print for an error, and how to exit. Only a fault of the program shows its stack. */
export function failureOf(error: Error, badInput = error instanceof InputError): { message: string; status: number } {
  if (error instanceof Interruption) return { message: error.message, status: EXIT.interrupted };
  // A failed system call, such as a write to a full disk, is no fault of the program.
  const expected = badInput || error instanceof RunError || 'syscall' in error;
  return { message: `${expected ? error.message : error.stack}`, status: badInput ? EXIT.badInput : EXIT.runFailed };
}
