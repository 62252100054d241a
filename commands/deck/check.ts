import type { DeckSummary } from '../../src/deck/summary.js';
import { BaseCommand, pathArgument, solverFlag } from '../support/base-command.js';

export default class DeckCheck extends BaseCommand {
  static override summary = 'Validate a deck and summarise its model';
  static override description =
    'Lists every error with its line, and warns of doubtful values. Run a valid deck with `numpress solve DECK`.';
  static override examples = [
    '<%= config.bin %> deck check cup.xml',
    '<%= config.bin %> deck check cup.xml --solver flow',
  ];
  static override args = { deck: pathArgument('The XML input file') };
  static override flags = {
    solver: solverFlag({ description: "The solver to warn for [default: the deck's PTYPE, or else explicit]" }),
  };

  async run(): Promise<DeckSummary> {
    const { args, flags } = await this.parse(DeckCheck);
    const { checkDeck } = await import('../../src/deck/summary.js');
    const { describeDeck } = await import('../../src/deck/describe.js');
    const summary = checkDeck(args.deck, flags.solver);
    this.printWarnings(summary.warnings);
    this.log(describeDeck(args.deck, summary));
    return summary;
  }
}
