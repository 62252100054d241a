import { z } from 'zod';
import { expecting, formulaText } from '../../../src/text/yaml-schema.js';
import type { Path } from '../../../src/text/yaml-source.js';
import type { StudyContext } from '../../methods/method.js';
import type { Constraint, Goal } from '../../methods/optimize/problem.js';
import { hasStatistic, STATISTICS } from '../../methods/robust/terms.js';
import { FormulaError, type Call, type Expression } from '../../plan/formulas/expression.js';
import { marginOf } from '../../plan/formulas/margin.js';
import { checkFormula, readFormula, type Vocabulary } from '../../plan/formulas/read-formula.js';

const COMPARISON = 'a comparison, such as thinning <= 0.2';

export const GOAL_SHAPE = {
  minimize: formulaText('a response or a formula').optional().describe('The objective. Give this or `maximize`.'),
  maximize: formulaText('a response or a formula').optional().describe('The objective, where more is better.'),
  constraints: z
    .preprocess(
      (value) => (typeof value === 'string' ? [value] : (value ?? [])),
      z.array(formulaText(COMPARISON), expecting(`a list, with ${COMPARISON} on each line`)),
    )
    .describe('Comparisons with `<=`, `>=` or `==`. Inequalities may be joined by `and` and `or`. `<` counts as `<=`.'),
};

type FormulaReader = (
  written: string | number,
  path: Path,
  demand?: (expression: Expression) => unknown,
) => Expression | undefined;

function partsOf(criterion: Expression, definitions: ReadonlyMap<string, Expression>): Omit<Constraint, 'text'>[] {
  if (criterion.kind === 'binary') {
    const { operator, left, right, at } = criterion;
    if (operator === 'and') return [left, right].flatMap((side) => partsOf(side, definitions));
    if (operator === '==') return [{ margin: { ...criterion, operator: '-' }, isEquality: true }];
    if (operator === '!=') throw new FormulaError('"!=" does not tell which way to go; use <=, >= or ==', at);
  }
  return [{ margin: marginOf(criterion, definitions), isEquality: false }];
}

/** Gives nothing only after reporting a mistake. */
export function readGoal(
  settings: z.output<z.ZodObject<typeof GOAL_SHAPE>>,
  { source, quantities }: StudyContext,
  read: FormulaReader,
): Goal | undefined {
  const senses = (['minimize', 'maximize'] as const).filter((key) => settings[key] !== undefined);
  if (senses.length !== 1) {
    const problem = senses.length
      ? 'it has both minimize and maximize; keep one, and make the other a constraint'
      : "it has no objective; add 'minimize:' or 'maximize:' with a response";
    source.report(['study'], problem);
    return undefined;
  }
  const [sense] = senses;
  const objective = read(settings[sense]!, ['study', sense]);
  const split = (criterion: Expression): Omit<Constraint, 'text'>[] => partsOf(criterion, quantities.formulas);
  const criteria = settings.constraints.map((text, index) => read(text, ['study', 'constraints', index], split));
  if (!objective || criteria.includes(undefined)) return undefined;
  const constraints = criteria.flatMap((criterion, index) =>
    split(criterion!).map((part) => ({ text: `${settings.constraints[index]}`.trim(), ...part })),
  );
  return { sense, text: `${settings[sense]}`.trim(), objective, constraints };
}

/** `check` takes each call of a statistic, and throws a `FormulaError`. */
export function withStatistics(inner: Vocabulary, check: (call: Call) => void): Vocabulary {
  const accept = (call: Call): void => (STATISTICS.includes(call.name) ? check(call) : inner.functions!.accept(call));
  return { ...inner, functions: { names: [...(inner.functions?.names ?? []), ...STATISTICS], accept } };
}

/** Reads the formulas of a goal, which may call the statistics besides all that a response may. */
export function statisticsReader({ source, quantities, variables }: StudyContext): FormulaReader {
  const inner = quantities.vocabulary;
  const accept = ({ name, args, at }: Call): void => {
    const compares = name === 'pf' || name === 'beta';
    if (args.length !== 1)
      throw new FormulaError(`${name}() takes one argument, as ${name}(thinning${compares ? ' >= 0.2' : ''})`, at);
    if (variables.random.length === 0)
      throw new FormulaError(`${name}() needs scatter; give a variable a distribution`, at);
    if (hasStatistic(args[0]))
      throw new FormulaError('one statistic cannot be inside another; write them side by side', at);
    checkFormula(args[0], inner);
    if (compares) marginOf(args[0], quantities.formulas);
  };
  const vocabulary = withStatistics(inner, accept);
  return (written, path, demand) => readFormula(written, { source, path, vocabulary }, demand);
}
