import { Args } from '@oclif/core';
import type { StudyCheck } from '../../studies/check-study.js';
import { BaseCommand } from '../support/base-command.js';
import { EXIT } from '../support/exit.js';
import { jobsFlag } from '../support/study-flags.js';

export default class StudyCheckCommand extends BaseCommand {
  static override summary = 'Validate a plan and estimate its cost';
  static override description = 'Checks the plan and its deck, then times a few seconds of one run. Writes nothing.';
  static override args = { plan: Args.string({ description: 'The plan, in YAML or JSON', required: true }) };
  static override flags = { jobs: jobsFlag };

  async run(): Promise<StudyCheck> {
    const { args, flags } = await this.parse(StudyCheckCommand);
    const { checkStudy } = await import('../../studies/check-study.js');
    const { summarizeCheck } = await import('../../studies/summary/summaries.js');
    const check = await checkStudy(args.plan, { jobs: flags.jobs });
    this.log(summarizeCheck(check));
    this.printWarnings(check.warnings);
    if (check.trial_failure) process.exitCode = EXIT.needsAttention;
    return check;
  }
}
