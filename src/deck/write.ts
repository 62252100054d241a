import { escapeMarkup } from '../text/escape.js';
import { XML_DECLARATION, xmlElement, xmlText } from '../text/xml-writer.js';
import { childRules, PROJECT } from './grammar/grammar.js';
import type { BlockRule } from './grammar/rules.js';
import { formatValue } from './grammar/values.js';
import { type Block, type Deck, ROW_WIDTH, type Rows } from './tree/deck.js';

/** The deck as XML, to be saved as UTF-8. Every number reads back to the same bits. Comments are not kept. */
export const writeDeck = ({ root }: Deck): string => `${XML_DECLARATION}\n${xmlText(elementOf(root, PROJECT, 1))}\n`;

function elementOf(
  { name, attributes, value, children, rows }: Block,
  rule: BlockRule | undefined,
  depth: number,
): object {
  const texts = Object.entries(attributes).map(([key, each]) => [key, formatValue(each)]);
  return xmlElement(name, Object.fromEntries(texts), [
    value === undefined ? '' : ` ${escapeMarkup(formatValue(value))} `,
    rows && rule?.row ? rowsText(rule.row.name, rows, ' '.repeat(depth)) : '',
    ...children.map((child) => elementOf(child, rule && childRules(rule).get(child.name), depth + 1)),
  ]);
}

/** Millions of rows are too many to be the builder's objects. */
function rowsText(name: string, { ids, values }: Rows, indent: string): string {
  const lines = Array.from(ids, (id, row) => {
    let content = '';
    for (let k = 0; k < ROW_WIDTH; k++) content += ` ${formatValue(values[ROW_WIDTH * row + k])}`;
    return `\n${indent}<${name} ID="${id}">${content} </${name}>`;
  });
  return lines.join('');
}
