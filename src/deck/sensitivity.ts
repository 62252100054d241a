import { InputError } from '../errors.js';
import { nameKey, suggest } from '../text/names.js';
import { Findings, onLine } from '../text/problem-list.js';
import { quote } from '../text/wording.js';
import { type Link, Overlay } from './overlay.js';
import { childSites, edited, rootSite, valueAt, type Edit, type Site } from './path/address.js';
import { sameValue, type Block, type Deck, type Value } from './tree/deck.js';

/** The deck's parameters, merged from all its SENSITIVITY blocks. Throws an `InputError` where those are faulty. */
export function sensitivityOf(deck: Deck): LinkedParameters {
  const findings = new Findings(deck.file);
  const linked = linkParameters(deck.root, findings);
  findings.errors.throwIfAny();
  return linked;
}

/** The deck with a parameter grown by `multiple` times its PERTURBATION: each of its data moves in proportion. */
export function perturbedDeck(deck: Deck, parameterId: string, multiple = 1): Deck {
  const { parameters } = sensitivityOf(deck);
  const parameter = parameters.find(({ id }) => sameValue(id, parameterId));
  if (!parameter) {
    const advice = suggest(
      parameterId,
      parameters.map(({ id }) => id),
    );
    throw new InputError([{ file: deck.file, message: `there is no PARAMETER ${quote(parameterId)}; ${advice}` }]);
  }
  const edits = [...parameter.links.values()].map(({ datum, perturbed }) => {
    const [from, to] = [valueAt(deck.root, datum)!, valueAt(deck.root, perturbed)!];
    return { address: datum, value: multiple === 1 ? to : moved(from, from, to, multiple) };
  });
  return { ...deck, root: keepPerturbations(deck, edited(deck.root, edits)) };
}

/**
 * A PARAMETER states perturbed values, but means their distance from the data. So where `changed` has moved a datum
 * of `deck` and not its perturbed value, this moves that too.
 */
export function keepPerturbations(deck: Deck, changed: Block): Block {
  const { root } = deck;
  const edits: Edit[] = [];
  for (const { links } of linkParameters(root, new Findings(deck.file)).parameters) {
    for (const { datum, perturbed, copies } of links.values()) {
      const [before, after, stated] = [valueAt(root, datum)!, valueAt(changed, datum)!, valueAt(root, perturbed)!];
      const sameShape = typeof after === typeof before && [after].flat().length === [before].flat().length;
      if (!sameShape || sameValue(before, after) || !sameValue(stated, valueAt(changed, perturbed))) continue;
      for (const address of [perturbed, ...copies]) edits.push({ address, value: moved(after, before, stated, 1) });
    }
  }
  return edited(changed, edits);
}

/** `start + multiple * (to - from)`, for numbers or for lists of them. */
function moved(start: Value, from: Value, to: Value, multiple: number): Value {
  const [starts, froms, tos] = [start, from, to].map((value) => [value].flat() as number[]);
  const values = starts.map((x, i) => x + multiple * (tos[i] - froms[i]));
  return typeof start === 'number' ? values[0] : values;
}

export type SensitivityMethod = 'semi' | 'fdm';

interface LinkedParameter {
  id: string;
  perturbation: number;
  line?: number;
  /** By the place of the datum. */
  links: Map<string, Link>;
}

export interface LinkedParameters {
  method: SensitivityMethod;
  /** In the order of their first mention. Empty for a deck without SENSITIVITY blocks. */
  parameters: LinkedParameter[];
}

/** Gathers the SENSITIVITY blocks of a deck, wherever they stand, into its parameters. */
export function linkParameters(root: Block, findings: Findings): LinkedParameters {
  const blocks = sensitivityBlocks(rootSite(root));
  const parameters = new Map<string, LinkedParameter>();
  const overlay = new Overlay(root, findings.errors);
  for (const { host, sensitivity } of blocks) {
    for (const site of childSites(sensitivity)) {
      const parameter = declare(site.block, parameters, findings);
      for (const link of overlay.linksOf(site, host)) if (parameter) addLink(parameter, link, root, findings);
    }
  }
  for (const { id, line, links } of parameters.values()) {
    if ([...links.values()].some((link) => !sameValue(valueAt(root, link.datum), valueAt(root, link.perturbed))))
      continue;
    findings.warnings.add('parameter', line, `the parameter ${quote(id)} changes no value, so its derivatives are 0`);
  }
  const sensitivities = blocks.map(({ sensitivity }) => sensitivity.block);
  return { method: methodOf(sensitivities, findings), parameters: [...parameters.values()] };
}

const holdsSensitivity = ({ name, children }: Block): boolean =>
  name === 'SENSITIVITY' || children.some(holdsSensitivity);

function sensitivityBlocks(host: Site): { host: Site; sensitivity: Site }[] {
  return childSites(host, holdsSensitivity).flatMap((site) =>
    site.block.name === 'SENSITIVITY' ? [{ host, sensitivity: site }] : sensitivityBlocks(site),
  );
}

/** A block that names no METHOD follows those that do. */
function methodOf(blocks: readonly Block[], { errors }: Findings): SensitivityMethod {
  const [first, ...others] = blocks.filter(({ attributes: { METHOD } }) => METHOD === 'semi' || METHOD === 'fdm');
  const method = (first?.attributes.METHOD ?? 'semi') as SensitivityMethod;
  for (const { attributes, line } of others.filter((other) => other.attributes.METHOD !== method)) {
    errors.add('method', line, `METHOD is "${attributes.METHOD}" here, but "${method}"${onLine(first.line)}; use one`);
  }
  return method;
}

function declare(block: Block, known: Map<string, LinkedParameter>, { errors }: Findings): LinkedParameter | undefined {
  const { attributes, line } = block;
  const { ID: id, PERTURBATION: perturbation } = attributes;
  if (typeof id !== 'string' || typeof perturbation !== 'number') return undefined;
  if (perturbation === 0) errors.add('perturbation', line, 'PERTURBATION is 0; write by how much the parameter grows');
  const parameter = known.get(nameKey(id)) ?? { id, perturbation, line, links: new Map() };
  known.set(nameKey(id), parameter);
  if (perturbation !== parameter.perturbation) {
    const clash = `is ${perturbation} here, but ${parameter.perturbation}${onLine(parameter.line)}`;
    errors.add('perturbation', line, `the PERTURBATION of ${quote(id)} ${clash}; write the same in both`);
  }
  return parameter;
}

function addLink({ id, links }: LinkedParameter, link: Link, root: Block, { errors }: Findings): void {
  const { route, row, attribute } = link.datum;
  // A datum may be given more than once, and every copy must follow when the datum is set.
  const key = [...route, row, attribute].join();
  const earlier = links.get(key);
  if (!earlier) links.set(key, link);
  else if (sameValue(valueAt(root, earlier.perturbed), valueAt(root, link.perturbed)))
    earlier.copies.push(link.perturbed);
  else
    errors.add('parameter', link.line, `${quote(id)} gives this datum another value${onLine(earlier.line)}; keep one`);
}
