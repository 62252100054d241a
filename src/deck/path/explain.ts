// Why a path matches nothing, as the rest of a sentence that starts with the path.
import { closest, suggest } from '../../text/names.js';
import { listOf, quote } from '../../text/wording.js';
import { applies, childRules, parentsOf } from '../grammar/grammar.js';
import type { BlockRule } from '../grammar/rules.js';
import { formatValue } from '../grammar/values.js';
import type { Block } from '../tree/deck.js';
import { attributeIn, type Match } from './address.js';
import type { Predicate, Step } from './parse.js';

const unique = <T>(items: readonly T[]): T[] => [...new Set(items)];
const namesOf = (matches: readonly Match[]): string => listOf(unique(matches.map(({ rule }) => rule.name)), 'or', 3);
const attributesOf = (matches: readonly Match[]): string[] =>
  unique(unique(matches.map(({ rule }) => rule)).flatMap((rule) => Object.keys(rule.attributes ?? {})));

/** `from` is what the path matched before this step, and `parents` is where the step looked. */
export function explainName(
  { name, anyDepth }: Step,
  from: Match[] | undefined,
  parents: Match[],
  root: Block,
): string {
  if (!from && !anyDepth)
    return `matches nothing: a deck starts with /${root.name}; write //${name} to look at any depth`;
  const fact = `matches nothing: ${from ? namesOf(from) : 'the deck'} has no ${name} block`;
  const rules = unique(parents.map(({ rule }) => rule));
  const known = unique(rules.flatMap((rule) => [...childRules(rule).keys()]));
  if (known.includes(name)) return `${fact}; add one to the deck, so that it can be set`;
  if (attributesOf(parents).includes(name)) return `${fact}; for the attribute, write @${name}`;
  const properParents = parentsOf(name);
  if (properParents.length === 0) return `${fact}; ${suggest(name, known)}`;
  return `${fact}; it stands in ${listOf(properParents)}${anyDepth ? '' : `, and //${name} looks at any depth`}`;
}

export function explainPredicate(predicate: Predicate, families: Match[][]): string {
  const matches = families.flat();
  const name = namesOf(matches);
  if ('position' in predicate) {
    const most = families.reduce((longest, family) => Math.max(longest, family.length), 0);
    return `matches nothing: there is no ${name}[${predicate.position}]; positions run from 1 to ${most} in one parent`;
  }
  const { attribute, text } = predicate;
  const attributes = attributesOf(matches);
  if (!attributes.includes(attribute)) {
    return `matches nothing: ${name} has no attribute ${attribute}; ${suggest(attribute, attributes)}`;
  }
  const values = unique(matches.flatMap((match) => attributeIn(match, attribute) ?? []).map(formatValue));
  const guess = /^[\d.]+$/.test(text) ? undefined : closest(text, values);
  const advice = guess
    ? `did you mean ${quote(guess)}?`
    : `the deck has ${listOf(values.map(quote), 'and', 8) || 'none'}`;
  return `matches nothing: no ${name} has ${attribute}=${quote(text)}; ${advice}`;
}

export function explainAttribute(attribute: string, matches: Match[]): string {
  const name = namesOf(matches);
  if (matches.some(({ rule }) => childRules(rule).has(attribute))) {
    return `matches nothing: ${attribute} is a block, not an attribute; leave out the @`;
  }
  const known = attributesOf(matches);
  if (!known.includes(attribute))
    return `matches nothing: ${name} has no attribute ${attribute}; ${suggest(attribute, known)}`;
  const { block, rule } = matches.find((match) => match.rule.attributes?.[attribute])!;
  const own = Object.entries(rule.attributes!).filter(([, other]) => other.forTypes && applies(other, block, rule));
  const uses =
    own.length > 0
      ? `; it uses ${listOf(
          own.map(([other]) => other),
          'and',
        )}`
      : '';
  const type = quote(String(attributeIn({ block, rule, route: [] }, 'TYPE')));
  return `matches nothing: ${rule.name} of TYPE=${type} does not use ${attribute}${uses}`;
}

export function explainValue({ name, attributes = {}, children = [], row }: BlockRule): string {
  const inner = [...children, ...(row ? [row] : [])].map((child) => `/${child.name}`);
  const choices = [...Object.keys(attributes).map((attribute) => `/@${attribute}`), ...inner];
  return `ends at ${name}, which holds no value; go on with ${listOf(choices)}`;
}
