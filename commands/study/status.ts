import type { StudyStatus } from '../../studies/study-status.js';
import { BaseCommand, pathArgument } from '../support/base-command.js';

export default class StudyStatusCommand extends BaseCommand {
  static override summary = 'Show how far a study has come';
  static override description = 'It works during a run too, and shows the answer after one.';
  static override examples = ['<%= config.bin %> study status plan.study'];
  static override args = { dir: pathArgument("The study's folder") };

  async run(): Promise<StudyStatus> {
    const { args } = await this.parse(StudyStatusCommand);
    const { studyStatus, summarizeStatus } = await import('../../studies/study-status.js');
    const status = studyStatus(args.dir);
    this.log(summarizeStatus(status));
    this.printWarnings(status.result?.warnings ?? []);
    return status;
  }
}
