import { chooseFrom, expecting, isBlock } from '../../src/text/yaml-schema.js';
import type { ModelContext, ModelKind, PlanModel } from './model-kind.js';

/** By the key of the `model` block that selects them. They load lazily: a study of formulas needs none. */
const MODEL_KINDS: Record<string, () => Promise<ModelKind>> = {
  deck: async () => (await import('./deck/deck-model.js')).readDeckModel,
  tooling: async () => (await import('./tooling/tooling-model.js')).readToolingModel,
  command: async () => (await import('./command/command-model.js')).readCommandModel,
};

/** Gives nothing for a study of formulas alone, and after reporting a mistake. */
export async function readModel(block: unknown, context: ModelContext): Promise<PlanModel | undefined> {
  if (block === undefined) return undefined;
  const kinds = Object.keys(MODEL_KINDS);
  const given = isBlock(block) ? Object.keys(block) : [];
  const named = kinds.filter((kind) => given.includes(kind));
  if (named.length === 1) return (await MODEL_KINDS[named[0]]())(block, context);
  const problem = given.length
    ? `it has ${given.join(', ')}, but needs exactly one key that says what to run; ${chooseFrom(given[0], kinds)}`
    : expecting(
        "a block with 'deck: FILE', 'tooling:' or 'command:', or leave model out for a study of formulas",
      ).error({
        input: block,
      });
  context.source.report(['model'], problem);
  return undefined;
}
