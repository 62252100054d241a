import { Args } from '@oclif/core';
import { shellWord } from '../../src/text/escape.js';
import { initStudy } from '../../studies/init-study.js';
import { BaseCommand } from '../support/base-command.js';

export default class StudyInit extends BaseCommand {
  static override summary = 'Write a commented starter plan and its deck';
  static override description = 'Writes plan.yaml and cup.xml. It never replaces a file.';
  static override examples = ['<%= config.bin %> study init demo'];
  static override args = {
    dir: Args.string({ description: 'The folder to write them to', default: '.', ignoreStdin: true }),
  };

  async run(): Promise<ReturnType<typeof initStudy>> {
    const { args } = await this.parse(StudyInit);
    const written = initStudy(args.dir);
    this.log(`Wrote ${written.plan} and ${written.deck}. Next:\n  numpress study run ${shellWord(written.plan)}`);
    return written;
  }
}
