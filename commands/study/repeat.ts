import type { RepeatedRun } from '../../studies/repeat-run.js';
import { BaseCommand, pathArgument } from '../support/base-command.js';
import { EXIT } from '../support/exit.js';

export default class StudyRepeat extends BaseCommand {
  static override summary = 'Repeat one failed evaluation';
  static override description =
    'Runs the model once more with the kept input, and any program that its plan named. The study is not changed.';
  static override examples = ['<%= config.bin %> study repeat plan.study/failed/17-3fa9c2d1'];
  static override args = { dir: pathArgument("A folder in the study's failed/") };

  async run(): Promise<RepeatedRun> {
    const { args } = await this.parse(StudyRepeat);
    const { repeatRun, summarizeRepeat } = await import('../../studies/repeat-run.js');
    const repeated = await repeatRun(args.dir);
    this.log(summarizeRepeat(repeated));
    this.printWarnings(repeated.warnings);
    if (repeated.status === 'failed') process.exitCode = EXIT.runFailed;
    return repeated;
  }
}
