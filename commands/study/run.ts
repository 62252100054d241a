import { join } from 'node:path';
import { Flags } from '@oclif/core';
import type { StudyResult } from '../../studies/result.js';
import { BaseCommand, jobsFlag, pathArgument } from '../support/base-command.js';
import { EXIT, untilCtrlC } from '../support/exit.js';
import { studyFolderOf } from '../support/wrong-file.js';

export default class StudyRun extends BaseCommand {
  static override summary = 'Run a study, or go on with it';
  static override description =
    'Writes report.html, result.json and evaluations.csv to the folder. Model runs that its journal already holds are not repeated. A plan with model.command runs programs.';
  static override examples = ['<%= config.bin %> study run plan.yaml --jobs 4'];
  static override args = { plan: pathArgument('The plan, in YAML or JSON') };
  static override flags = {
    jobs: jobsFlag,
    out: Flags.string({
      description: "The study's folder [default: <plan name>.study, beside the plan]",
      helpValue: 'DIR',
    }),
    executor: Flags.option({
      description: 'Where the model runs',
      options: ['local', 'slurm'] as const,
      default: 'local',
    })(),
  };

  async run(): Promise<StudyResult> {
    const { args, flags } = await this.parse(StudyRun);
    const { runStudy } = await import('../../studies/run-study.js');
    const { needsAttention, summarizeStudy } = await import('../../studies/result.js');
    const { ProgressDisplay } = await import('../support/progress.js');

    const out = flags.out || studyFolderOf(args.plan);
    const display = new ProgressDisplay();
    const result = await untilCtrlC('Interrupted. The same command goes on from here.', (signal) =>
      runStudy(args.plan, {
        out,
        jobs: flags.jobs,
        executor: flags.executor,
        signal,
        onProgress: display.show,
        onNotice: display.tell,
      }),
    ).finally(() => display.close());
    this.log(`${summarizeStudy(result)} The files are in ${out}\nThe report is ${join(out, 'report.html')}`);
    this.printWarnings(result.warnings.filter((warning) => !display.told.has(warning)));
    if (needsAttention(result)) process.exitCode = EXIT.needsAttention;
    return result;
  }
}
