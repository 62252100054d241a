import { z } from 'zod';
import { expecting, readWith, section } from '../../../../src/text/yaml-schema.js';
import { locateFile, type ModelKind } from '../../../plan/plan-model.js';
import { planModelOf, type BaseDeck } from './plan-model.js';
import { CHANGES_SHAPE } from './read-changes.js';
import { SOLVER_SHAPE } from './solver-settings.js';
import { readDeckFile } from './stored-deck.js';

export const deckModelSchema = section({
  deck: z
    .string(expecting("the path of a deck, from the plan's folder"))
    .describe("The deck's path, from the plan's folder."),
  ...CHANGES_SHAPE,
  ...SOLVER_SHAPE,
});

export const readDeckModel: ModelKind = async (block, context) => {
  const written = readWith(deckModelSchema, block, ['model'], context.source);
  if (!written) return undefined;
  const file = locateFile(written.deck, ['model', 'deck'], context.source);
  const { deck, ...read } = readDeckFile(written.deck, file);
  const base: BaseDeck = { ...read, name: read.stored.file, inputs: [], nominal: { deck, warnings: [] } };
  return planModelOf(base, written, context);
};
