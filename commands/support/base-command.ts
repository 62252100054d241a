import { Command, Errors } from '@oclif/core';
import { InputError } from '../../src/errors.js';
import { failureOf } from './exit.js';
import { explainUsage } from './usage.js';
import { explainWrongFile } from './wrong-file.js';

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

  protected override async catch(thrown: Error): Promise<void> {
    if (thrown instanceof Errors.ExitError) throw thrown;
    const error = this.explained(thrown);
    const { message, status } = failureOf(error, error instanceof InputError || error instanceof Errors.CLIError);
    process.exitCode = status;
    process.stderr.write(`${message}\n`);
    if (this.jsonEnabled()) {
      const problems = error instanceof InputError ? error.problems : undefined;
      this.logJson({ error: { message: error.message, problems } });
    }
  }

  private explained(error: Error): Error {
    if (error instanceof InputError) return explainWrongFile(error, Object.keys(this.ctor.args)[0], this.argv);
    return error instanceof Errors.CLIError ? new Errors.CLIError(explainUsage(error, this.id!, this.ctor)) : error;
  }
}
