import { Command, Errors } from '@oclif/core';
import { InputError, RunError } from '../../src/errors.js';

export const EXIT = { done: 0, runFailed: 1, badInput: 2, needsAttention: 3 } as const;

/** Gives every command `--json`, and turns errors into a message and an exit status. */
export abstract class BaseCommand extends Command {
  static override enableJsonFlag = true;

  protected printWarnings(warnings: readonly string[]): void {
    for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
  }

  // oclif's own printer colours the document and reflows it.
  protected override logJson(json: unknown): void {
    process.stdout.write(`${JSON.stringify(json, null, 2)}\n`);
  }

  protected override async catch(error: Error): Promise<void> {
    if (error instanceof Errors.ExitError) throw error;
    const badInput = error instanceof InputError || error instanceof Errors.CLIError;
    // A failed system call, such as a write to a full disk, is no fault of the program.
    const expected = badInput || error instanceof RunError || 'syscall' in error;
    process.exitCode = badInput ? EXIT.badInput : EXIT.runFailed;
    process.stderr.write(`${expected ? error.message : error.stack}\n`);
    if (this.jsonEnabled()) {
      const problems = error instanceof InputError ? error.problems : undefined;
      this.logJson({ error: { message: error.message, problems } });
    }
  }
}
