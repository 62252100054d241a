import { describeRange, formatValue } from '../../src/deck/grammar/values.js';
import { PROJECT, SENSITIVITY } from '../../src/deck/grammar/grammar.js';
import { type BlockRule, isRequired, type ValueRule } from '../../src/deck/grammar/rules.js';
import { LIMITS } from '../../src/deck/tree/deck.js';
import { code, page, table } from './markdown.js';

const INTRODUCTION = `Every block and attribute of a deck. [The deck](deck.md) explains how they fit together.
A note that starts with "Explicit:" or "Flow:" marks a setting that the other solver ignores.`;

export function deckPage(): string {
  return page('Deck reference', INTRODUCTION, '`src/deck/grammar/`', [
    ...sectionsOf(PROJECT, []),
    ...sectionsOf(SENSITIVITY, []),
  ]);
}

const isPlainValue = (rule: BlockRule): boolean => rule.value !== undefined && rule.attributes === undefined;

function sectionsOf(rule: BlockRule, ancestors: readonly string[]): string[] {
  const path = [...ancestors, rule.name];
  const children = [...(rule.children ?? []), ...(rule.row ? [rule.row] : [])];
  const rows = [
    ...(rule.value ? [valueRow('its value', rule.value)] : []),
    ...Object.entries(rule.attributes ?? {}).map(([name, attribute]) => valueRow(`\`${name}=\``, attribute)),
    ...children.map(childRow),
  ];
  return [
    `${'#'.repeat(path.length > 3 ? 3 : 2)} ${path.slice(path.length > 3 ? -2 : -1).join(' / ')}`,
    rule.about + (rule.firstStageOnly ? ' Only in the first stage.' : ''),
    table(['Name', 'Holds', 'If left out', 'Meaning'], rows),
    ...children.filter((child) => !isPlainValue(child)).flatMap((child) => sectionsOf(child, path)),
  ];
}

function childRow(rule: BlockRule): string[] {
  const repeats = rule.occurs === 'one or more' || rule.occurs === 'any number';
  const name = `\`<${rule.name}>\`${repeats ? `, ${rule.occurs}` : ''}`;
  const needed = rule.occurs === 'once' || rule.occurs === 'one or more';
  if (!isPlainValue(rule)) return [name, 'a block', needed ? 'error' : '', 'See below.'];
  return valueRow(name, { ...rule.value!, optional: !needed });
}

function valueRow(name: string, rule: ValueRule): string[] {
  const absent = rule.default === undefined ? (isRequired(rule) ? 'error' : '') : code(formatValue(rule.default));
  const scope = rule.forTypes ? ` For TYPE ${rule.forTypes.join(', ')}.` : '';
  return [name, describeType(rule), absent, rule.about + scope];
}

function describeType({ type, count, choices, range = {} }: ValueRule): string {
  if (type === 'text') return choices?.map(code).join(', ') ?? 'text';
  const noun = type === 'real' ? 'number' : 'whole number';
  const bounds = describeRange(range.atMost === LIMITS.id ? { ...range, atMost: undefined } : range);
  return [count ? `${count} ${noun}s` : noun, bounds].filter(Boolean).join(', ');
}
