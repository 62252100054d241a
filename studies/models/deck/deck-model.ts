import { basename } from 'node:path';
import { z } from 'zod';
import { LIMITS } from '../../../src/deck/limits.js';
import { parseDeck } from '../../../src/deck/read.js';
import { readText } from '../../../src/text/decode.js';
import { expecting, readWith, section } from '../../../src/text/yaml-schema.js';
import type { ModelKind } from '../model-kind.js';
import { planModelOf, type BaseDeck } from './plan-model.js';
import { CHANGES_SHAPE } from './read-changes.js';
import { locateFile } from './read-inputs.js';
import { SOLVER_SHAPE, solverSettingsOf } from './solver-settings.js';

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
  const text = readText(file, LIMITS.bytes);
  const base: BaseDeck = {
    name: basename(file),
    stored: { file: basename(file), text },
    inputs: [],
    nominal: { deck: parseDeck(text, file), warnings: [] },
    files: [[written.deck, Buffer.from(text)]],
  };
  return planModelOf(base, written, solverSettingsOf(written), context);
};
