import { InputError } from '../errors.js';
import { Findings } from '../text/problem-list.js';
import { suggest } from '../text/suggest.js';
import { quote } from '../text/wording.js';
import { type LinkedParameters, linkParameters, type SensitivityMethod } from './parameter-links.js';
import { type Edit, edited, valueAt } from './path/address.js';
import { type Block, type Deck, sameValue, type Value } from './tree/deck.js';

export interface Sensitivity {
  method: SensitivityMethod;
  /** In the order of their first mention. Empty for a deck without SENSITIVITY blocks. */
  parameters: { id: string; perturbation: number; line?: number }[];
}

/** The deck's parameters, merged from all its SENSITIVITY blocks. Throws an `InputError` where those are faulty. */
export function sensitivityOf(deck: Deck): Sensitivity {
  const { method, parameters } = checkedParameters(deck);
  return { method, parameters: parameters.map(({ id, perturbation, line }) => ({ id, perturbation, line })) };
}

/** The deck with a parameter grown by `multiple` times its PERTURBATION: each of its data moves in proportion. */
export function perturbedDeck(deck: Deck, parameterId: string, multiple = 1): Deck {
  const { parameters } = checkedParameters(deck);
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

function checkedParameters(deck: Deck): LinkedParameters {
  const findings = new Findings(deck.file);
  const linked = linkParameters(deck.root, findings);
  findings.errors.throwIfAny();
  return linked;
}
