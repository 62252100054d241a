import { Args } from '@oclif/core';
import type { StudyStatus } from '../../studies/folder/status.js';
import { BaseCommand } from '../support/base-command.js';

export default class StudyStatusCommand extends BaseCommand {
  static override summary = 'Show how far a study has come';
  static override args = { dir: Args.string({ description: "The study's folder", required: true }) };

  async run(): Promise<StudyStatus> {
    const { args } = await this.parse(StudyStatusCommand);
    const { studyStatus } = await import('../../studies/folder/status.js');
    const { summarizeStatus } = await import('../../studies/summary/summaries.js');
    const status = studyStatus(args.dir);
    this.log(summarizeStatus(status));
    this.printWarnings(status.result?.warnings ?? []);
    return status;
  }
}
