// How a run's inputs become its deck. A recipe survives JSON, and holds its files themselves, so that editing them
// cannot change a running study.
import { perturbedDeck, sensitivityOf } from '../../../../src/deck/sensitivity.js';
import { withValues, type Setting } from '../../../../src/deck/set-values.js';
import type { Deck } from '../../../../src/deck/tree/deck.js';
import { blendDecks } from '../../../../src/tooling/blend.js';
import { restoredDeck, type DeckMaker, type StoredDeck } from './stored-deck.js';
import type { StoredTooling } from './stored-tooling.js';

/** An XPath that takes the next input, or the next `length` of them as a list. */
export interface Target {
  path: string;
  length?: number;
}

/** The parts apply, and take their inputs, in this order. */
export interface DeckRecipe {
  base: StoredDeck | StoredTooling;
  /** IDs of the deck's PARAMETER blocks, as it spells them. */
  parameters: string[];
  blends: StoredDeck[];
  targets: Target[];
}

export function settingsFor(targets: readonly Target[], inputs: readonly number[]): Setting[] {
  const left = [...inputs];
  return targets.map(({ path, length }) => ({
    path,
    value: length === undefined ? left.shift()! : left.splice(0, length),
  }));
}

function grown(deck: Deck, id: string, growth: number): Deck {
  const { perturbation } = sensitivityOf(deck).parameters.find((parameter) => parameter.id === id)!;
  return perturbedDeck(deck, id, growth / perturbation);
}

async function baseMaker(base: DeckRecipe['base']): Promise<DeckMaker> {
  if ('slots' in base) return (await import('./stored-tooling.js')).toolingMaker(base);
  const deck = restoredDeck(base);
  return () => ({ deck, warnings: [] });
}

export async function deckMaker({ base, parameters, blends, targets }: DeckRecipe): Promise<DeckMaker> {
  const baseAt = await baseMaker(base);
  const shapes = blends.map(restoredDeck);
  return (inputs, fromDefault) => {
    const left = [...inputs];
    const made = baseAt(left.splice(0, 'slots' in base ? base.slots.length : 0), fromDefault);
    let deck = parameters.reduce((changed, id) => grown(changed, id, left.shift()!), made.deck);
    if (shapes.length > 0)
      deck = blendDecks(
        deck,
        shapes.map((target) => ({ target, weight: left.shift()! })),
      );
    return { deck: withValues(deck, settingsFor(targets, left)), warnings: made.warnings };
  };
}
