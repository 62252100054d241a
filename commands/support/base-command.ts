import { Args, Command, Errors, Flags, type Interfaces } from '@oclif/core';
import { InputError } from '../../src/errors.js';
import { SOLVER_NAMES } from '../../src/model/solvers.js';
import { suggest } from '../../src/text/names.js';
import { failureOf } from './exit.js';
import { explainWrongFile } from './wrong-file.js';

/** A command with all that it must be given, such as `numpress deck build TOOLING --out DECK`. */
export function usageOf(id: string, { args, flags = {} }: typeof Command): string {
  const needed = Object.entries(flags).filter(([, { required }]) => required);
  return [
    'numpress',
    id.replace(':', ' '),
    ...Object.entries(args).map(([name, { required }]) => (required ? name : `[${name}]`).toUpperCase()),
    ...needed.map(([name, flag]) => `--${name} ${flag.type === 'option' ? flag.helpValue : ''}`),
  ].join(' ');
}

/** oclif's complaint about a command line, with what to write instead. */
function explainUsage(error: Error & { flags?: string[] }, id: string, command: typeof Command): string {
  const known = [...Object.keys(command.flags ?? {}), 'json', 'help'].map((name) => `--${name}`);
  const complaints = error.flags?.map((flag) => `there is no flag ${flag}; ${suggest(flag.split('=')[0], known)}`) ?? [
    error.message.replace(/^The following .*\n */, '').replace('\nSee more help with --help', ''),
  ];
  return [...complaints, `Usage: ${usageOf(id, command)}. Add --help for the flags and an example.`].join('\n');
}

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

/** Without `ignoreStdin`, oclif would take a script's piped input for an argument that was left out. */
export const pathArgument = (description: string): Interfaces.Arg<string> =>
  Args.string({ description, required: true, ignoreStdin: true });

export const solverFlag = Flags.option({ options: SOLVER_NAMES });

export const jobsFlag = Flags.integer({
  char: 'j',
  description: 'Model runs at a time [default: the number of processors]',
  helpValue: 'N',
  min: 1,
});
