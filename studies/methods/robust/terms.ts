// A goal with statistics is split into terms, which range over the random variables, and formulas of those terms.
import { normalCdf, normalQuantile } from '../../../src/maths/standard-normal.js';
import { namesIn, nodesIn, type Call, type Expression } from '../../plan/formulas/expression.js';
import { evaluateAt } from '../../plan/formulas/interpreter.js';
import { isOutsideCall } from '../../plan/formulas/operations.js';
import type { Point } from '../../plan/variables/variables.js';
import type { StudyContext } from '../method.js';
import type { Goal } from '../optimize/problem.js';
import { addCriterion, type CriterionColumns } from '../reliability/limit-state.js';

const LEVELS = [['or'], ['and'], ['<', '<=', '>', '>=', '==', '!='], ['+', '-'], ['*', '/'], ['^']];

function levelOf(node: Expression): number {
  if (node.kind === 'binary') return LEVELS.findIndex((operators) => operators.includes(node.operator));
  return node.kind === 'choice' || node.kind === 'unary' ? -1 : LEVELS.length;
}

/** A formula that reads back as the same one. */
function textOf(node: Expression): string {
  const within = (operand: Expression, level: number): string =>
    levelOf(operand) < level ? `(${textOf(operand)})` : textOf(operand);
  switch (node.kind) {
    case 'number':
      return `${node.value}`;
    case 'text':
      return `'${node.value}'`;
    case 'name':
      return node.name;
    case 'unary':
      return `${node.operator === 'not' ? 'not ' : '-'}${within(node.operand, LEVELS.length)}`;
    case 'binary':
      return `${within(node.left, levelOf(node) + Number(node.operator === '^'))} ${node.operator} ${within(node.right, levelOf(node) + 1)}`;
    case 'choice':
      return `${within(node.condition, 0)} ? ${within(node.whenTrue, 0)} : ${within(node.whenFalse, 0)}`;
    case 'call':
      return `${node.name}(${node.args.map(textOf).join(', ')})`;
  }
}

export const STATISTICS = ['mean', 'std', 'pf', 'beta'];

/** A `nominal` term is a part of the goal outside any statistic: its random variables stay at their means. */
export type Term =
  | { kind: 'mean' | 'std' | 'nominal'; text: string; column: string }
  /** `target` is the most that a constraint asks of it, where that can be read off. */
  | { kind: 'beta'; text: string; columns: CriterionColumns; target?: number };

export type BetaTerm = Extract<Term, { kind: 'beta' }>;

export const isMoment = ({ kind }: Term): boolean => kind === 'mean' || kind === 'std';

const isStatistic = (node: Expression): node is Call => node.kind === 'call' && STATISTICS.includes(node.name);
export const hasStatistic = (formula: Expression): boolean => nodesIn(formula).some(isStatistic);
const formulasOf = ({ objective, constraints }: Goal): Expression[] => [
  objective,
  ...constraints.map(({ margin }) => margin),
];

export const hasStatistics = (goal: Goal): boolean => formulasOf(goal).some(hasStatistic);

function withOperands(node: Expression, change: (operand: Expression) => Expression): Expression {
  if (node.kind === 'unary') return { ...node, operand: change(node.operand) };
  if (node.kind === 'binary') return { ...node, left: change(node.left), right: change(node.right) };
  if (node.kind === 'call') return { ...node, args: node.args.map(change) };
  if (node.kind !== 'choice') return node;
  return {
    ...node,
    condition: change(node.condition),
    whenTrue: change(node.whenTrue),
    whenFalse: change(node.whenFalse),
  };
}

export class TermGoal {
  readonly terms: Term[] = [];
  /** The objective, and then each constraint: as written, and as the search sees them. */
  private readonly written: Expression[];
  private readonly searched: Expression[];

  constructor(
    readonly goal: Goal,
    private readonly context: StudyContext,
  ) {
    this.written = formulasOf(goal).map((formula) => this.rewritten(formula));
    this.searched = this.written.map((formula, row) => (row > 0 ? this.inBeta(formula) : formula));
  }

  /** Takes the constants and design variables, and each term's value. The objective comes with the sign to minimize. */
  rows(fixed: Point, values: readonly number[], as: 'written' | 'searched' = 'searched'): number[] {
    const named = values.flatMap((value, k) => [[`#${k}`, value] as const, [`#pf${k}`, normalCdf(-value)] as const]);
    const point = new Map([...fixed, ...named]);
    return this[as].map(
      (formula, row) => (row === 0 && this.goal.sense === 'maximize' ? -1 : 1) * evaluateAt(formula, point),
    );
  }

  private rewritten(node: Expression): Expression {
    if (isStatistic(node))
      return this.termFor(node.name === 'pf' ? 'beta' : (node.name as Term['kind']), node.args[0], node.name === 'pf');
    if (hasStatistic(node)) return withOperands(node, (operand) => this.rewritten(operand));
    const { constants, design } = this.context.variables;
    const isFixed = (name: string): boolean => constants.has(name) || design.some((variable) => variable.name === name);
    const needsRun = ![...namesIn(node)].every(isFixed) || nodesIn(node).some(isOutsideCall);
    return needsRun ? this.termFor('nominal', node) : node;
  }

  private termFor(kind: Term['kind'], formula: Expression, asProbability = false): Expression {
    const { quantities } = this.context;
    const text = textOf(formula);
    let index = this.terms.findIndex((term) => term.kind === kind && term.text === text);
    if (index < 0) {
      const label = `term_${this.terms.length + 1}`;
      const term: Term =
        kind === 'beta'
          ? { kind, text, columns: addCriterion(quantities, formula, label) }
          : { kind, text, column: quantities.add(label, formula) };
      index = this.terms.push(term) - 1;
    }
    return { kind: 'name', name: `#${asProbability ? 'pf' : ''}${index}`, at: formula.at };
  }

  /** A limit on a probability is flat almost everywhere. The same limit on its beta is nearly linear. */
  private inBeta(margin: Expression): Expression {
    if (margin.kind !== 'binary' || margin.operator !== '-') return margin;
    const { constants } = this.context.variables;
    const [statistic, limit] =
      margin.left.kind === 'name' && margin.left.name.startsWith('#pf')
        ? [margin.left, margin.right]
        : [margin.right, margin.left];
    if (statistic.kind !== 'name' || ![...namesIn(limit)].every((name) => constants.has(name))) return margin;
    const [, probability, index] = /^#(pf)?(\d+)$/.exec(statistic.name) ?? [];
    const term: Term | undefined = this.terms[Number(index)];
    const value = probability ? -normalQuantile(evaluateAt(limit, constants)) : evaluateAt(limit, constants);
    if (term?.kind !== 'beta' || !Number.isFinite(value) || (probability && statistic === margin.right)) return margin;
    term.target = Math.max(term.target ?? -Infinity, value);
    return { ...margin, left: { kind: 'number', value, at: limit.at }, right: { ...statistic, name: `#${index}` } };
  }
}
