import { z } from 'zod';
import { formatProblem, InputError } from '../../src/errors.js';
import { evaluateAt } from './formulas/interpreter.js';
import type { ModelContext, PlanModel } from './plan-model.js';
import { readModel } from '../running/models/model-kinds.js';
import type { Quantities } from './quantities.js';
import { expecting, isBlock } from '../../src/text/yaml-schema.js';
import { lowerKeys, YamlSource, type Path } from '../../src/text/yaml-source.js';

/** Another model of the same variables and responses, such as the other solver or a coarser mesh. */
export interface SecondModel {
  /** The place in the plan that asks for it. */
  path: Path;
  /** Keys to lay over those of the plan's `model` block. */
  changes: Record<string, unknown>;
}

type Written = string | Record<string, unknown>;

/** For a key of the `study` block that names a second model. */
export function secondModelSchema(example: string): z.ZodOptional<z.ZodType<Written>> {
  const wanted = expecting(`a solver, as '${example}', or a block of keys to change in the model`);
  return z
    .custom<Written>((value) => typeof value === 'string' || isBlock(value), wanted)
    .meta({ title: 'a solver, or keys to lay over `model`' })
    .optional();
}

export function secondModelAt(key: string, written: Written): SecondModel {
  return { path: ['study', key], changes: typeof written === 'string' ? { solver: written } : written };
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

/** Gives nothing only after reporting a mistake. */
export async function readSecondModel(
  block: unknown,
  { path, changes }: SecondModel,
  context: ModelContext,
  { outputCalls }: Quantities,
): Promise<PlanModel | undefined> {
  const data = { model: overlaid(block, changes) };
  const source = YamlSource.fromObject(data, context.source.directory);
  try {
    const model = await readModel(data.model, { ...context, source });
    for (const { name, args } of model ? outputCalls : []) {
      const values = args.map((arg) => (arg.kind === 'text' ? arg.value : evaluateAt(arg, context.nominal)));
      const problem = model!.checkOutput({ name, args: values });
      if (problem) source.report([], problem);
    }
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
