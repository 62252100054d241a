import { Flags } from '@oclif/core';
import { shellWord } from '../../src/text/escape.js';
import type { BuiltDeck } from '../../src/tooling/read-tooling.js';
import { BaseCommand, pathArgument, solverFlag } from '../support/base-command.js';

export default class DeckBuild extends BaseCommand {
  static override summary = 'Write a deck from a tooling file';
  static override description =
    'A tooling file gives the tools and the blank by their dimensions or as mesh files, with the material and the process. See docs/tooling.md.';
  static override examples = [
    '<%= config.bin %> deck build cup.yaml --out cup.xml',
    '<%= config.bin %> deck build cup.yaml --out cup.xml --solver flow',
  ];
  static override args = { tooling: pathArgument('The YAML tooling file') };
  static override flags = {
    out: Flags.string({ description: 'The deck to write', helpValue: 'DECK', required: true }),
    solver: solverFlag({ description: "The solver to choose settings for [default: the tooling's, or else explicit]" }),
  };

  async run(): Promise<BuiltDeck> {
    const { args, flags } = await this.parse(DeckBuild);
    const { buildDeck } = await import('../../src/tooling/read-tooling.js');
    const { describeDeck } = await import('../../src/deck/describe.js');
    const built = buildDeck(args.tooling, { out: flags.out, solver: flags.solver });
    this.printWarnings(built.warnings);
    this.log(describeDeck(flags.out, built));
    this.log(`Next: numpress solve ${shellWord(flags.out)} --out DIR`);
    return built;
  }
}
