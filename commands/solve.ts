import { join } from 'node:path';
import { Args, Errors, Flags } from '@oclif/core';
import type { RunReport } from '../studies/single-run/run-report.js';
import { BaseCommand } from './support/base-command.js';
import { EXIT } from './support/exit.js';

const positiveNumber = Flags.custom<number>({
  async parse(text) {
    if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
    throw new Errors.CLIError(`Expected a number above zero, such as 2e-4, but received: ${text}`);
  },
});

export default class Solve extends BaseCommand {
  static override summary = 'Run one analysis of a deck';
  static override examples = [
    '<%= config.bin %> solve cup.xml',
    '<%= config.bin %> solve cup.xml --threads 4 --out cup',
  ];
  static override args = {
    deck: Args.string({ description: 'The XML input file', required: true, ignoreStdin: true }),
  };
  static override flags = {
    solver: Flags.option({
      description: "The solver to run [default: the deck's PTYPE, or else explicit]",
      options: ['explicit', 'flow'] as const,
    })(),
    out: Flags.string({ description: 'A folder for the report and the result files', helpValue: 'DIR' }),
    threads: Flags.integer({
      description: 'Threads that share an Explicit run; the result is the same for any number [default: 1]',
      helpValue: 'N',
      min: 1,
      max: 256,
    }),
    precision: Flags.option({
      description: "Of Explicit's arithmetic [default: single]",
      options: ['single', 'double'] as const,
    })(),
    'min-time-step': positiveNumber({
      description: 'Mass scaling: Explicit adds mass to the elements that would need a shorter step',
      helpValue: 'TIME',
    }),
    'check-sensitivities': Flags.boolean({
      description: "Find the derivatives by the deck's PARAMETERs with both semi and fdm, and compare them",
    }),
  };

  async run(): Promise<RunReport> {
    const { args, flags } = await this.parse(Solve);
    const { solveDeck } = await import('../studies/single-run/solve-deck.js');
    const { describeRun } = await import('../studies/single-run/describe-run.js');
    const {
      solver,
      out,
      threads,
      precision,
      'min-time-step': minTimeStep,
      'check-sensitivities': checkSensitivities,
    } = flags;
    const analyse = (onProgress?: (fraction: number) => void): Promise<RunReport> =>
      solveDeck(args.deck, { solver, out, threads, precision, minTimeStep, checkSensitivities, onProgress });
    const report = await (process.stderr.isTTY
      ? (await import('./support/run-progress.js')).withProgressBar(analyse)
      : analyse());
    this.log(describeRun(report));
    if (out) this.log(`\nThe report is ${join(out, 'report.html')}`);
    this.printWarnings(report.warnings);
    if (report.sensitivity_check?.agrees === false) process.exitCode = EXIT.needsAttention;
    return report;
  }
}
