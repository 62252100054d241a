import { shellWord } from '../../src/text/escape.js';
import type { StudyCheck } from '../../studies/check-study.js';
import { BaseCommand, jobsFlag, pathArgument } from '../support/base-command.js';
import { EXIT } from '../support/exit.js';

export default class StudyCheckCommand extends BaseCommand {
  static override summary = 'Validate a plan and estimate its cost';
  static override description =
    'Checks the plan and its deck, then times a few seconds of one run. Writes nothing. A plan with model.command runs programs.';
  static override examples = ['<%= config.bin %> study check plan.yaml --jobs 16'];
  static override args = { plan: pathArgument('The plan, in YAML or JSON') };
  static override flags = { jobs: jobsFlag };

  async run(): Promise<StudyCheck> {
    const { args, flags } = await this.parse(StudyCheckCommand);
    const { checkStudy, summarizeCheck } = await import('../../studies/check-study.js');
    const check = await checkStudy(args.plan, { jobs: flags.jobs });
    this.log(summarizeCheck(check));
    this.printWarnings(check.warnings);
    if (check.trial_failure) process.exitCode = EXIT.needsAttention;
    else this.log(`Next: numpress study run ${shellWord(args.plan)}`);
    return check;
  }
}
