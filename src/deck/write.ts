import { type Block, type Deck, ROW_WIDTH, type Rows } from './tree/deck.js';
import { childRules, PROJECT } from './grammar/grammar.js';
import type { BlockRule } from './grammar/rules.js';
import { formatValue } from './grammar/values.js';
import { escapeMarkup } from '../text/escape.js';

/** The deck as XML, to be saved as UTF-8. Every number reads back to the same bits. Comments are not kept. */
export function writeDeck({ root }: Deck): string {
  const lines = ['<?xml version="1.0"?>'];
  writeBlock(root, PROJECT, '', lines);
  return `${lines.join('\n')}\n`;
}

function writeBlock(block: Block, rule: BlockRule | undefined, indent: string, lines: string[]): void {
  const { name, value, children, rows } = block;
  const attributes = Object.entries(block.attributes).map(([key, x]) => ` ${key}="${escapeMarkup(formatValue(x))}"`);
  const opening = `${indent}<${name}${attributes.join('')}`;
  const content = value === undefined ? '' : ` ${escapeMarkup(formatValue(value))} `;
  if (children.length === 0 && !rows) {
    lines.push(value === undefined ? `${opening}/>` : `${opening}>${content}</${name}>`);
    return;
  }
  lines.push(`${opening}>${content}`);
  if (rows && rule?.row) writeRows(rule.row.name, rows, `${indent} `, lines);
  for (const child of children) writeBlock(child, rule && childRules(rule).get(child.name), `${indent} `, lines);
  lines.push(`${indent}</${name}>`);
}

function writeRows(name: string, { ids, values }: Rows, indent: string, lines: string[]): void {
  ids.forEach((id, row) => {
    let content = '';
    for (let k = 0; k < ROW_WIDTH; k++) content += ` ${formatValue(values[ROW_WIDTH * row + k])}`;
    lines.push(`${indent}<${name} ID="${id}">${content} </${name}>`);
  });
}
