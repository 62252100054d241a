import { applies } from '../grammar/grammar.js';
import { readValue } from '../grammar/values.js';
import { type Block, sameValue } from '../tree/deck.js';
import { attributeIn, childSites, rootSite, type Address, type Match, type Site } from './address.js';
import { explainAttribute, explainName, explainPredicate, explainValue } from './explain.js';
import { parsePath, PathError, type Predicate, type Step } from './parse.js';

/** The values that a path names. Throws a `PathError` where there is none. */
export function select(root: Block, text: string): Address[] {
  const { steps, attribute } = parsePath(text);
  let matches: Match[] | undefined;
  for (const step of steps) matches = follow(step, matches, root);
  matches ??= [rootSite(root)];
  const addresses = matches.flatMap((match) => addressIn(match, attribute) ?? []);
  if (addresses.length > 0) return addresses;
  throw new PathError(attribute ? explainAttribute(attribute, matches) : explainValue(matches[0].rule));
}

/** Without `from`, the step starts above the root. */
function follow(step: Step, from: Match[] | undefined, root: Block): Match[] {
  const starts = from ?? [rootSite(root)];
  const inReach = (block: Block): boolean => block.name !== 'SENSITIVITY' || step.name === 'PARAMETER';
  const parentsWhere = (wanted: (block: Block) => boolean): Match[] =>
    step.anyDepth ? withDescendants(starts, wanted) : (from ?? []);
  if (step.name === '.') return parentsWhere(inReach);
  // Most blocks are leaves, and a study follows its paths at every evaluation.
  const parents = parentsWhere((block) => inReach(block) && (block.children.length > 0 || block.rows !== undefined));
  let families = parents.map((parent) => childrenNamed(step.name, parent));
  if (!from && (step.name === root.name || step.name === '*')) families.unshift(starts);
  families = families.filter((family) => family.length > 0);
  if (families.length === 0) throw new PathError(explainName(step, from, parentsWhere(inReach), root));
  for (const predicate of step.predicates) {
    const kept = families.map((family) => filter(family, predicate)).filter((family) => family.length > 0);
    if (kept.length === 0) throw new PathError(explainPredicate(predicate, families));
    families = kept;
  }
  return families.flat();
}

function withDescendants(starts: readonly Match[], wanted: (block: Block) => boolean): Site[] {
  const found = new Map<string, Site>();
  const visit = (site: Site): void => {
    const key = site.route.join();
    if (found.has(key)) return;
    found.set(key, site);
    for (const child of childSites(site, wanted)) visit(child);
  };
  for (const start of starts) if (start.row === undefined) visit(start);
  return [...found.values()];
}

function childrenNamed(name: string, parent: Match): Match[] {
  if (parent.row !== undefined) return [];
  const wanted = (child: string): boolean => child === name || (name === '*' && child !== 'SENSITIVITY');
  const { block, route, rule } = parent;
  const rowRule = rule.row && wanted(rule.row.name) ? rule.row : undefined;
  const rows = rowRule ? Array.from(block.rows?.ids ?? [], (_, row) => ({ block, route, rule: rowRule, row })) : [];
  return [...rows, ...childSites(parent, (child) => wanted(child.name))];
}

function filter(family: Match[], predicate: Predicate): Match[] {
  if ('position' in predicate) return family.filter((_, place) => place + 1 === predicate.position);
  const { attribute, text } = predicate;
  return family.filter((match) => {
    const rule = match.rule.attributes?.[attribute];
    return rule !== undefined && sameValue(attributeIn(match, attribute), readValue(text, rule));
  });
}

function addressIn({ block, route, row, rule: blockRule }: Match, attribute?: string): Address | undefined {
  const rule = attribute ? blockRule.attributes?.[attribute] : blockRule.value;
  // Inside a PARAMETER, a block need not repeat its TYPE.
  const counts =
    rule && (applies(rule, block, blockRule) || (!block.attributes.TYPE && attribute! in block.attributes));
  return counts ? { route, row, attribute, rule } : undefined;
}
