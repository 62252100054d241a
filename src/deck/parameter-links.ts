// Gathers the SENSITIVITY blocks of a deck, wherever they stand, into its parameters.
import { nameKey } from '../text/names.js';
import { type Findings, onLine } from '../text/problem-list.js';
import { quote } from '../text/wording.js';
import { type Link, Overlay } from './overlay.js';
import { childSites, rootSite, type Site, valueAt } from './path/address.js';
import { type Block, sameValue } from './tree/deck.js';

export type SensitivityMethod = 'semi' | 'fdm';

export interface LinkedParameter {
  id: string;
  perturbation: number;
  line?: number;
  /** By the place of the datum. */
  links: Map<string, Link>;
}

export interface LinkedParameters {
  method: SensitivityMethod;
  parameters: LinkedParameter[];
}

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
