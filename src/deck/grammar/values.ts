// One value of a deck: from text, back to text, and what is wrong with it.
import { nameKey, suggest } from '../../text/names.js';
import { explainNumber, explainNumbers, type NumberStyle, parseNumber, parseNumbers } from '../../text/numbers.js';
import { quote } from '../../text/wording.js';
import type { Value } from '../tree/deck.js';
import type { Range, ValueRule } from './rules.js';

/** Text that does not fit the rule stays as it is. */
export function readValue(text: string, rule: ValueRule, style?: NumberStyle): Value {
  const word = text.trim();
  if (rule.type === 'text') return rule.choices?.find((choice) => nameKey(choice) === nameKey(word)) ?? word;
  // In a whole number, a comma is no likelier to be decimal for the file's other commas.
  const known = rule.type === 'real' ? style : undefined;
  return (rule.count ? parseNumbers(word, rule.count, known) : parseNumber(word, known)) ?? word;
}

/** Numbers get the fewest digits that read back to the same bits. */
export function formatValue(value: Value): string {
  if (typeof value === 'object') return value.map(formatValue).join(' ');
  return Object.is(value, -0) ? '-0' : String(value);
}

/** What is wrong with the value, as the rest of a sentence that starts with its name. */
export function valueFault(value: Value, rule: ValueRule): string | undefined {
  if (rule.type === 'text') return textFault(value, rule);
  if (typeof value === 'string') return `cannot be read: ${unreadable(value, rule)}`;
  if (typeof value === 'number' && rule.count === undefined && fits(value, rule)) return undefined;
  const numbers = typeof value === 'number' ? [value] : value;
  const wanted = typeof value === 'object' ? rule.count === numbers.length : rule.count === undefined;
  if (!wanted) return `is ${formatValue(value)}, but must be ${rule.count ? `${rule.count} numbers` : 'one number'}`;
  const wrong = numbers.find((number) => !fits(number, rule));
  if (wrong === undefined) return undefined;
  const demand = !Number.isFinite(wrong)
    ? 'a finite number'
    : rule.type === 'integer' && !Number.isInteger(wrong)
      ? 'a whole number'
      : describeRange(rule.range ?? {});
  return `is ${formatValue(value)}, but ${rule.count ? 'each ' : ''}must be ${demand}`;
}

/** As `valueFault`, but any size of number will do. */
export const shapeFault = (value: Value, rule: ValueRule): string | undefined =>
  valueFault(value, { ...rule, range: undefined });

export function fits(number: number, { type, range = {} }: ValueRule): boolean {
  const { above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity } = range;
  const inRange = number > above && number >= atLeast && number < below && number <= atMost;
  return inRange && (type === 'real' || Number.isInteger(number));
}

export function describeRange({ above, atLeast, below, atMost }: Range): string {
  const bounds = { 'greater than': above, 'at least': atLeast, 'less than': below, 'at most': atMost };
  return Object.entries(bounds)
    .flatMap(([words, bound]) => (bound === undefined ? [] : [`${words} ${bound}`]))
    .join(' and ');
}

function textFault(value: Value, { choices, default: byDefault }: ValueRule): string | undefined {
  if (typeof value !== 'string') return `is ${formatValue(value)}, but must be text`;
  if (!choices) return value === '' && byDefault === undefined ? 'is empty; write a name' : undefined;
  if (choices.includes(value)) return undefined;
  return `cannot be ${quote(value)}; ${suggest(value, choices, quote)}`;
}

function unreadable(text: string, { count }: ValueRule): string {
  if (/&\w+;/.test(text))
    return `${quote(text)} uses an entity, and entities are not expanded; write the number itself`;
  return count ? explainNumbers(text, count) : explainNumber(text);
}
