import { Help } from '@oclif/core';

const TO_START = `$ numpress study init demo
$ numpress study run demo/plan.yaml

'numpress COMMAND --help' shows a command's flags. The manual starts at`;

/** The first help lists every command, and says where to start. */
export default class FirstHelp extends Help {
  protected override async showRootHelp(): Promise<void> {
    const start = this.section('TO START', `${TO_START}\n${this.config.root}/docs/tutorial.md`);
    this.log([this.formatRoot(), this.formatCommands(this.sortedCommands), start].join('\n\n'));
  }
}
