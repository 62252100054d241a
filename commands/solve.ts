import { Errors, Flags, type Interfaces } from '@oclif/core';
import { join } from 'node:path';
import type { RunReport } from '../src/report/run/run-report.js';
import { BaseCommand, pathArgument, solverFlag } from './support/base-command.js';
import { EXIT } from './support/exit.js';

const positiveBelow = (limit: number, wanted: string): Interfaces.FlagDefinition<number> =>
  Flags.custom<number>({
    async parse(text) {
      if (Number(text) > 0 && Number(text) < limit) return Number(text);
      throw new Errors.CLIError(`Expected ${wanted}, but received: ${text}`);
    },
  });
const positiveNumber = positiveBelow(Infinity, 'a number above zero, such as 2e-4');
const fraction = positiveBelow(1, 'a number between 0 and 1, such as 0.2 for 20 %');

export default class Solve extends BaseCommand {
  static override summary = 'Run one analysis of a deck';
  static override description =
    "Prints the verdict on the part, and with Flow its derivatives by the deck's PARAMETERs. It writes files only with --out.";
  static override examples = [
    '<%= config.bin %> solve cup.xml',
    '<%= config.bin %> solve cup.xml --threads 4 --out cup',
    '<%= config.bin %> solve cup.xml --mesh auto',
  ];
  static override args = { deck: pathArgument('The XML input file') };
  static override flags = {
    solver: solverFlag({ description: "The solver to run [default: the deck's PTYPE, or else explicit]" }),
    out: Flags.string({ description: 'A folder for the report and the result files', helpValue: 'DIR' }),
    mesh: Flags.option({
      description:
        "Answer for a converged mesh, or for the deck's with an estimate of its error, or make one run [default: fixed]",
      options: ['auto', 'check', 'fixed'] as const,
    })(),
    'mesh-tolerance': fraction({
      description: "Refinement ends when each figure's error is within this share of it [default: 0.1]",
      helpValue: 'FRACTION',
      dependsOn: ['mesh'],
    }),
    threads: Flags.integer({
      description: 'Threads that share the run; the result is the same for any number [default: 1]',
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
    'risk-margin': fraction({
      description: 'The zone with a risk of splits lies within this major strain of the forming limit [default: 0.08]',
      helpValue: 'STRAIN',
    }),
    'max-thinning': fraction({
      description: 'The zone of excessive thinning is thinned by more than this [default: 0.3]',
      helpValue: 'FRACTION',
    }),
    'check-sensitivities': Flags.boolean({
      description: "Find the derivatives by the deck's PARAMETERs with both semi and fdm, and compare them",
    }),
  };

  async run(): Promise<RunReport> {
    const { args, flags } = await this.parse(Solve);
    const { solveDeck } = await import('../solvers/single-run/solve-deck.js');
    const { describeRun } = await import('../src/report/run/describe-run.js');
    const { solver, out, threads, precision } = flags;
    const options = {
      solver,
      out,
      threads,
      precision,
      mesh: flags.mesh,
      meshTolerance: flags['mesh-tolerance'],
      minTimeStep: flags['min-time-step'],
      riskMargin: flags['risk-margin'],
      maxThinning: flags['max-thinning'],
      checkSensitivities: flags['check-sensitivities'],
    };
    const analyse = (onProgress?: (fraction: number) => void): Promise<RunReport> =>
      solveDeck(args.deck, { ...options, onProgress });
    const report = await (process.stderr.isTTY
      ? (await import('./support/progress.js')).withProgressBar(analyse)
      : analyse());
    this.log(describeRun(report));
    this.log(
      out ? `\nThe report is ${join(out, 'report.html')}` : '\nAdd --out DIR for a report and the result files.',
    );
    this.printWarnings(report.warnings);
    if (report.sensitivity_check?.agrees === false) process.exitCode = EXIT.needsAttention;
    return report;
  }
}
