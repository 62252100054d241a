import { closest } from '../../../src/text/suggest.js';
import { chooseFrom, expecting, isBlock } from '../../../src/text/yaml-schema.js';
import { lowerKeys } from '../../../src/text/yaml-source.js';
import type { ModelContext, ModelKind, PlanModel } from '../../plan/plan-model.js';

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
  const given = isBlock(block) ? Object.keys(lowerKeys(block)) : [];
  const named = kinds.filter((kind) => given.includes(kind));
  if (named.length === 1) return (await MODEL_KINDS[named[0]]())(block, context);
  const misspelt = named.length === 0 ? given.find((key) => closest(key, kinds)) : undefined;
  const problem = given.length
    ? `it has ${given.join(', ')}, but needs exactly one key that says what to run; ${chooseFrom(misspelt ?? given[0], kinds)}`
    : expecting(
        "a block with 'deck: FILE', 'tooling:' or 'command:', or leave model out for a study of formulas",
      ).error({
        input: block,
      });
  context.source.report(misspelt ? ['model', misspelt] : ['model'], problem);
  return undefined;
}
