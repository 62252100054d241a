import { InputError, formatProblem } from '../../../src/errors.js';
import { closest } from '../../../src/text/names.js';
import { chooseFrom, expecting } from '../../../src/text/yaml-schema.js';
import { isBlock, lowerKeys, YamlSource } from '../../../src/text/yaml-source.js';
import { unansweredCalls, type ModelContext, type ModelKind, type PlanModel } from '../../plan/plan-model.js';
import type { Quantities } from '../../plan/quantities.js';
import type { SecondModel } from '../../plan/schema.js';

/** By the key of the `model` block that selects them. They load lazily: a study of formulas needs none. */
const MODEL_KINDS: Record<string, () => Promise<ModelKind>> = {
  deck: async () => (await import('./deck/deck-model.js')).readDeckModel,
  tooling: async () => (await import('./deck/tooling-model.js')).readToolingModel,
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

/** These belong to one deck, so the second model's replace the first's. */
const WHOLE_BLOCKS = new Set(['set', 'parameters', 'blend', 'forming_limit']);
/** The user names their keys, so letter case counts there. */
const NAMED_BLOCKS = new Set(['inputs', 'templates', 'extract', 'env']);
const SOURCES = ['deck', 'tooling'];

function overlaid(under: unknown, over: unknown, isNamed = false): unknown {
  if (!isBlock(under) || !isBlock(over)) return over;
  const [base, changes] = isNamed ? [under, over] : [lowerKeys(under), lowerKeys(over)];
  const changed = Object.entries(changes).map(([key, value]) => [
    key,
    WHOLE_BLOCKS.has(key) ? value : overlaid(base[key], value, !isNamed && NAMED_BLOCKS.has(key)),
  ]);
  const replacesSource = SOURCES.some((key) => key in changes);
  const kept = Object.entries(base).filter(([key]) => !(replacesSource && SOURCES.includes(key)));
  return Object.fromEntries([...kept, ...changed]);
}

function changedSource(block: unknown, changes: SecondModel['changes'], { source }: ModelContext): YamlSource {
  return YamlSource.fromObject({ model: overlaid(block, changes) }, source.directory);
}

const readModelIn = (source: YamlSource, context: ModelContext): Promise<PlanModel | undefined> =>
  readModel((source.data as { model: unknown }).model, { ...context, source });

/** The same tooling on the solver that gives derivatives. Gives nothing where that solver refuses it. */
export async function readGuide(
  block: unknown,
  { guideSolver: solver }: PlanModel,
  context: ModelContext,
): Promise<PlanModel | undefined> {
  if (!solver) return undefined;
  const source = changedSource(block, { solver, mesh: 'fixed', keep_files: false }, context);
  const guide = await readModelIn(source, context).catch((error) => source.keep(error));
  return source.isValid ? guide : undefined;
}

/** Gives nothing only after reporting a mistake. */
export async function readSecondModel(
  block: unknown,
  { path, changes }: SecondModel,
  context: ModelContext,
  { outputCalls }: Quantities,
): Promise<PlanModel | undefined> {
  const source = changedSource(block, changes, context);
  try {
    const model = await readModelIn(source, context);
    for (const problem of model ? unansweredCalls(model, outputCalls, context.nominal) : []) source.report([], problem);
    source.stopOnProblems();
    context.source.addWarnings(source.warnings.filter((text) => !text.startsWith(`${source.file}:`)));
    return model;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems) {
      context.source.report(
        path,
        `the model cannot run like this: ${problem.file === source.file ? problem.message : formatProblem(problem)}`,
      );
    }
    return undefined;
  }
}
