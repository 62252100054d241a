import { InputError } from '../errors.js';
import { plainLines } from '../text/decode.js';
import { InputFiles } from '../text/input-files.js';
import type { NumberStyle } from '../text/numbers.js';
import { Findings, ProblemList } from '../text/problem-list.js';
import { closest } from '../text/names.js';
import { assembleModel } from './build-model.js';
import { checkGrammar } from './grammar/check.js';
import { PROJECT } from './grammar/grammar.js';
import { readBlock } from './read-blocks.js';
import { LIMITS, type Deck } from './tree/deck.js';
import { elementsOf, type XmlElement } from './xml/elements.js';

/** Reads a deck file. Throws an `InputError` with every problem in it, unless it follows the grammar. */
export function readDeck(path: string): Deck {
  const { text, files } = InputFiles.open(path, LIMITS.bytes);
  const deck = deckFromText(text, path, files);
  return files.warnings.length > 0 ? { ...deck, warnings: files.warnings } : deck;
}

/** Reads a deck from its text; `file` names it in messages. It reads no file. Throws as `readDeck` does. */
export const parseDeck = (text: string, file: string): Deck => deckFromText(text, file);

/** `files` gives the curves that the deck names. */
export function deckFromText(text: string, file: string, files?: InputFiles): Deck {
  const findings = new Findings(file);
  const problems = findings.errors;
  const style = numberStyle(text);
  const project = projectIn(elementsOf(plainLines(text), style, problems), problems);
  const deck = { file, root: readBlock(project, PROJECT, { style, problems, files }) };
  checkGrammar(deck, findings);
  // A deck that is refused anyway gets the model's checks too, so that the user hears of everything at once.
  if (!problems.isEmpty) assembleModel(deck, findings);
  problems.throwIfAny();
  return deck;
}

function projectIn([first, second]: XmlElement[], problems: ProblemList): XmlElement {
  if (first?.name !== PROJECT.name) {
    const found = first ? `starts with <${first.name}>` : 'has no blocks';
    const message = `a deck is one <PROJECT> block, but this file ${found}`;
    if (!first || !closest(first.name, [PROJECT.name])) {
      throw new InputError([{ file: problems.file, line: first?.line ?? 1, message }]);
    }
    problems.add('root', first.line, message);
  }
  if (second) problems.add('root', second.line, `${second.name} stands after the end of PROJECT; move it inside`);
  return first;
}

/** A deck uses decimal commas if a value has one that cannot group thousands, and no value has a decimal point. */
function numberStyle(text: string): NumberStyle {
  let known: boolean | undefined;
  const valueWith = (number: string): RegExp =>
    new RegExp(String.raw`(?:(?<!(?:version|title|author|crdate|id)\s?=\s?)["']|>)[-+\d\s,]{0,80}?${number}`, 'i');
  return {
    get decimalComma(): boolean {
      known ??= valueWith(String.raw`\b0,\d+[\s"'<]`).test(text) && !valueWith(String.raw`\.\d`).test(text);
      return known;
    },
  };
}
