import { isBlock, lowerKeys, YamlSource } from '../src/text/yaml-source.js';
import { namesIn } from './plan/formulas/expression.js';
import { CONSTANTS } from './plan/formulas/operations.js';
import { checkFormula, readFormula } from './plan/formulas/read-formula.js';
import { isName } from './plan/formulas/tokens.js';
import type { ModelContext } from './plan/plan-model.js';
import type { Plan } from './plan/plan.js';
import { Quantities, type ModelOutputs } from './plan/quantities.js';
import { readOutline, type WrittenPlan } from './plan/schema.js';
import { withCorrelations } from './plan/variables/read-correlations.js';
import { randomNames, readVariables } from './plan/variables/read-variables.js';
import { nominalPoint, type Variables } from './plan/variables/variables.js';
import { readGuide, readModel, readSecondModel } from './running/models/read-model.js';
import { prepareStudy, readStudySettings, type Findings } from './study-types.js';
import { withStatistics } from './types/optimize/goal.js';
import type { PreparedStudy } from './types/study-type.js';

/** Of variables, and of responses. */
const MOST_NAMES = 10_000;

export interface PreparedPlan extends Plan {
  study: PreparedStudy<Findings>;
}

function checkNames(variables: string[], responses: string[], source: YamlSource): void {
  const taken = new Set(variables);
  for (const [block, names] of Object.entries({ variables, responses })) {
    if (names.length > MOST_NAMES) {
      source.report([block], `there are ${names.length}, and a plan may have ${MOST_NAMES} at most`);
      source.stopOnProblems();
    }
    for (const name of names) {
      if (!isName(name) || CONSTANTS.has(name)) {
        const rule = 'use letters, digits and _, start with a letter, and avoid pi, and, or and not';
        source.report([block, name], `formulas cannot use this name; ${rule}`);
      } else if (block === 'responses' && taken.has(name)) {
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
  const formulas = [...quantities.formulas.values(), ...(model?.inputs ?? []), ...parameters];
  const used = new Set(formulas.flatMap((formula) => [...namesIn(formula)]));
  for (const { name } of [...variables.random, ...variables.design]) {
    if (!used.has(name)) source.warn(['variables', name], 'no formula uses this variable, so it changes nothing');
  }
}

/** The variables, and what a model needs to know of them. After a mistake, their nominal values are NaN. */
function readContext(written: WrittenPlan, source: YamlSource): { variables: Variables; context: ModelContext } {
  const [names, responses] = [Object.keys(written.variables), Object.keys(written.responses)];
  const declared = new Set([...names, ...responses]);
  checkNames(names, responses, source);
  const independent = readVariables(written.variables, declared, source);
  const variables = withCorrelations(independent, randomNames(written.variables), written.correlations, source);
  const vocabulary = { names: new Set(names), declared, reach: 'numbers and variables' };
  const nominal = source.isValid ? nominalPoint(variables) : new Map(names.map((name) => [name, NaN]));
  return { variables, context: { source, vocabulary, nominal } };
}

/** Reads a plan from a YAML or JSON file, or from an object whose paths start at `directory`. Throws an `InputError`. */
export async function readPlan(fileOrObject: string | object, directory?: string): Promise<PreparedPlan> {
  const source =
    typeof fileOrObject === 'string'
      ? YamlSource.fromFile(fileOrObject)
      : YamlSource.fromObject(fileOrObject, directory);
  const written = readOutline(source);
  const { variables, context } = readContext(written, source);
  const model = await readModel(written.model, context).catch((error) => source.keep(error));
  const responses = Object.keys(written.responses);
  const quantities = new Quantities(context, model ?? (written.model === undefined ? undefined : await anyModel()));
  quantities.addResponses(written.responses);
  const costly = model !== undefined;
  const study = source.isValid
    ? await prepareStudy(
        written.study,
        { source, variables, responses, quantities, costly, model },
        async () => model && readGuide(written.model, model, context),
      )
    : undefined;
  if (!study) checkStudyBlock(written.study, quantities, source);
  if (!study || !source.isValid) throw source.refusal();
  const secondModel =
    study.secondModel && (await readSecondModel(written.model, study.secondModel, context, quantities));

  const { title, run } = written;
  const plan = { source, title: title ?? undefined, variables, model, secondModel, responses, quantities, study, run };
  checkUse(plan);
  source.stopOnProblems();
  return plan;
}

const FORMULA_KEYS = ['failure', 'minimize', 'maximize', 'constraints'];

/** Stands in for a model that could not be read. */
async function anyModel(): Promise<ModelOutputs> {
  const { MEASURES } = await import('../src/results/measures/measures.js');
  return { functions: [...MEASURES.keys(), 'output'], checkOutput: () => undefined };
}

/** A plan with a mistake cannot be prepared. This checks what it can from the text alone, so that all is reported at once. */
function checkStudyBlock(block: unknown, { vocabulary: inner }: Quantities, source: YamlSource): void {
  readStudySettings(block, source);
  const vocabulary = withStatistics(inner, ({ args }) => args.forEach((arg) => checkFormula(arg, inner)));
  for (const key of FORMULA_KEYS) {
    const written = isBlock(block) ? lowerKeys(block)[key] : undefined;
    [written].flat().forEach((text, index) => {
      const path = Array.isArray(written) ? ['study', key, index] : ['study', key];
      if (typeof text === 'string' && !source.hasProblemAt(path)) readFormula(text, { source, path, vocabulary });
    });
  }
}
