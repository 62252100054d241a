import { z } from 'zod';
import { closest } from '../../src/text/names.js';
import { expecting, formulaText, namedBlock, readWith, section } from '../../src/text/yaml-schema.js';
import { isBlock, type Path, type YamlSource } from '../../src/text/yaml-source.js';
import { runSchema } from './run-settings.js';
import { correlationsSchema } from './variables/read-correlations.js';

// The model, each variable and the study have schemas of their own, chosen by what they hold.
export const planSchema = section({
  title: z
    .union([z.string(), z.number().transform(String)], expecting('a line of text'))
    .nullish()
    .describe('Heads the answer and the report.'),
  model: z
    .unknown()
    .optional()
    .describe('What each evaluation runs: a deck, a tooling or a command. Default: a study of formulas alone'),
  variables: namedBlock(z.unknown(), 'friction: {distribution: normal, mean: 0.16, std: 0.01}').describe(
    'Each is a constant, a design variable or a random variable.',
  ),
  correlations: correlationsSchema.describe(
    "Each is `[a, b, coefficient]`, with Pearson's coefficient of two random variables.",
  ),
  responses: namedBlock(
    formulaText('a formula, in quotes if it is inside { } and has commas'),
    'thinning: max_thinning()',
  ).describe('What to work out from the variables, other responses and the results of the model.'),
  study: z.unknown().optional().describe('The question to answer.'),
  run: z.preprocess((block) => block ?? {}, runSchema).describe('How the runs of the model are made.'),
});

export type WrittenPlan = z.output<typeof planSchema>;

/** After a mistake, this gives what can be saved, so that its blocks are checked too. Throws where nothing can. */
export function readOutline(source: YamlSource): WrittenPlan {
  const written = readWith(planSchema, source.data, [], source);
  if (written) return written;
  const data = isBlock(source.data) ? source.data : {};
  const keys = Object.keys(planSchema.out.shape);
  const meant = new Map(
    Object.keys(data)
      .slice(0, 100)
      .map((key) => [closest(key, keys), data[key]]),
  );
  const [variables, responses] = ['variables', 'responses'].map((key) => data[key] ?? meant.get(key) ?? {});
  if (!isBlock(source.data) || !isBlock(variables) || !isBlock(responses)) throw source.refusal();
  const formulas = Object.entries(responses).map(([name, text]) => [name, typeof text === 'string' ? text : 0]);
  return {
    model: data.model ?? meant.get('model'),
    variables,
    correlations: correlationsSchema.safeParse(meant.get('correlations')).data,
    responses: Object.fromEntries(formulas),
    study: data.study ?? meant.get('study'),
    run: runSchema.parse({}),
  };
}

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
