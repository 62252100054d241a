import { z } from 'zod';
import { namesIn } from '../formulas/expression.js';
import { CONSTANTS } from '../formulas/functions.js';
import { isName } from '../formulas/tokens.js';
import type { PlanModel } from '../models/model-kind.js';
import { readModel } from '../models/model-kinds.js';
import { slurmSchema } from '../slurm/settings.js';
import type { PreparedStudy } from '../study-type.js';
import { prepareStudy, type Findings } from '../study-types.js';
import { correlationsSchema, withCorrelations } from '../variables/read-correlations.js';
import { readVariables } from '../variables/read-variables.js';
import { nominalPoint, type Variables } from '../variables/variables.js';
import { megabytes } from './megabytes.js';
import { Quantities } from './quantities.js';
import {
  expecting,
  formulaText,
  namedBlock,
  numberBetween,
  readWith,
  section,
  wholeNumber,
} from '../../src/text/yaml-schema.js';
import { readSecondModel } from './second-model.js';
import { YamlSource } from '../../src/text/yaml-source.js';

/** Timers hold no more than 24 days. */
const LONGEST_TIMEOUT = 2e6;

const runSchema = section({
  timeout: numberBetween(0, LONGEST_TIMEOUT).optional().describe('Seconds for one run of the model. Default: no limit'),
  memory: megabytes()
    .optional()
    .describe('For one run and its programs. It is checked twice a second, on Linux only. Default: no limit'),
  retries: wholeNumber(0, 100).default(1).describe('Further attempts after a time-out, a crash or a lack of memory.'),
  give_up_after: wholeNumber(1).default(10).describe('The study stops if this many evaluations at its start all fail.'),
  table_rows: wholeNumber(0)
    .optional()
    .describe('Rows in `evaluations.csv`. Default: all; for formulas alone, 100,000 rows or a million cells'),
  slurm: slurmSchema.describe('For `--executor slurm`.'),
});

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

export type RunSettings = z.output<typeof runSchema>;

/** A plan that has passed every check. */
export interface Plan {
  source: YamlSource;
  title?: string;
  variables: Variables;
  /** Absent in a study of formulas alone. */
  model?: PlanModel;
  /** Present where the study asks for one. */
  secondModel?: PlanModel;
  /** Their names, in the plan's order. */
  responses: readonly string[];
  quantities: Quantities;
  study: PreparedStudy<Findings>;
  run: RunSettings;
}

/** The files that the plan's models were read from, by their names in the plan. */
export function inputFiles({ model, secondModel }: Plan): Map<string, Uint8Array> {
  return new Map([...(model?.files ?? []), ...(secondModel?.files ?? [])]);
}

export function describeModel({ model, quantities }: Plan): string | undefined {
  return model?.describe(quantities.outputCalls.map(({ name }) => name));
}

function checkNames(variables: string[], responses: string[], source: YamlSource): void {
  for (const [block, names] of Object.entries({ variables, responses })) {
    for (const name of names) {
      if (!isName(name) || CONSTANTS.has(name)) {
        const rule = 'use letters, digits and _, start with a letter, and avoid pi, and, or and not';
        source.report([block, name], `formulas cannot use this name; ${rule}`);
      } else if (block === 'responses' && variables.includes(name)) {
        source.report([block, name], 'a variable has this name already; rename one of them');
      }
    }
  }
}

function checkUse({ source, variables, model, quantities }: Plan): void {
  if (model && quantities.outputCalls.length === 0) {
    const example = model.exampleCall ?? `${model.functions[0]}()`;
    source.report(['responses'], `no formula reads the model; add a response such as 'r: ${example}'`);
  }
  const parameters = variables.random.flatMap((variable) => [...variable.parameters.values()]);
  const used = new Set<string>();
  for (const formula of [...quantities.formulas.values(), ...(model?.inputs ?? []), ...parameters])
    namesIn(formula, used);
  for (const { name } of [...variables.random, ...variables.design]) {
    if (!used.has(name)) source.warn(['variables', name], 'no formula uses this variable, so it changes nothing');
  }
}

/**
 * Reads a plan from a YAML or JSON file, or from an object whose paths start at `directory`. Throws an `InputError`.
 * Each round of checks needs the one before to have passed.
 */
export async function readPlan(fileOrObject: string | object, directory?: string): Promise<Plan> {
  const source =
    typeof fileOrObject === 'string'
      ? YamlSource.fromFile(fileOrObject)
      : YamlSource.fromObject(fileOrObject, directory);
  const written = readWith(planSchema, source.data, [], source)!;
  source.stopOnProblems();

  const [names, responses] = [Object.keys(written.variables), Object.keys(written.responses)];
  const declared = new Set([...names, ...responses]);
  checkNames(names, responses, source);
  const independent = readVariables(written.variables, declared, source);
  source.stopOnProblems();
  const variables = withCorrelations(independent, written.correlations, source);

  const vocabulary = { names: new Set(names), declared, reach: 'numbers and variables' };
  const context = { source, vocabulary, nominal: nominalPoint(variables) };
  const model = await readModel(written.model, context);
  source.stopOnProblems();

  const quantities = new Quantities(context, model);
  quantities.addResponses(written.responses);
  source.stopOnProblems();
  const costly = model !== undefined;
  const study = prepareStudy(written.study, { source, variables, responses, quantities, costly, model })!;
  source.stopOnProblems();
  const secondModel =
    study.secondModel && (await readSecondModel(written.model, study.secondModel, context, quantities));

  const plan = {
    source,
    title: written.title ?? undefined,
    variables,
    model,
    secondModel,
    responses,
    quantities,
    study,
    run: written.run,
  };
  checkUse(plan);
  source.stopOnProblems();
  return plan;
}
