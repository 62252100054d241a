import { BaseCommand, pathArgument } from '../support/base-command.js';

export default class StudyReport extends BaseCommand {
  static override summary = "Rebuild a study's report.html from its folder";
  static override description = 'It needs neither the plan nor the deck, and runs no model.';
  static override examples = ['<%= config.bin %> study report plan.study'];
  static override args = { dir: pathArgument("The study's folder") };

  async run(): Promise<{ report: string }> {
    const { args } = await this.parse(StudyReport);
    const { reportStudy } = await import('../../studies/report-study.js');
    const written = reportStudy(args.dir);
    this.log(`The report is ${written.report}`);
    return written;
  }
}
