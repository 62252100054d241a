// Formulas run one operation at a time over whole columns of points, so walking the tree costs next to nothing.
// A condition gives 1 or 0, and NaN when it cannot be decided.
import type { BinaryOperator, Call, Comparison, Expression } from './expression.js';
import { MATH_FUNCTIONS, power } from './functions.js';

/** One value for each point. Columns are shared, so nobody writes into one that they did not make. */
export type Column = Float64Array;
export type Columns = ReadonlyMap<string, Column>;

export interface Scope {
  count: number;
  values: Columns;
  /** The values of calls that are not mathematics, such as a model's results. */
  calls?: ReadonlyMap<Call, Column>;
}

type Pairwise = (a: number, b: number) => number;

const undecided = (a: number, b: number): number => (Number.isNaN(a) || Number.isNaN(b) ? NaN : 0);
const isTrue = (value: number): boolean => value > 0 || value < 0;

const LOGIC: Record<Comparison | 'and' | 'or', Pairwise> = {
  '<': (a, b) => (a < b ? 1 : undecided(a, b)),
  '<=': (a, b) => (a <= b ? 1 : undecided(a, b)),
  '>': (a, b) => (a > b ? 1 : undecided(a, b)),
  '>=': (a, b) => (a >= b ? 1 : undecided(a, b)),
  '==': (a, b) => (a === b ? 1 : undecided(a, b)),
  '!=': (a, b) => (a < b || a > b ? 1 : undecided(a, b)),
  and: (a, b) => (a === 0 || b === 0 ? 0 : 1 + undecided(a, b)),
  or: (a, b) => (isTrue(a) || isTrue(b) ? 1 : undecided(a, b)),
};

export function constantColumn(count: number, value: number): Column {
  return new Float64Array(count).fill(value);
}

export function mapColumn(column: Column, apply: (value: number, row: number) => number): Column {
  const out = new Float64Array(column.length);
  for (let row = 0; row < out.length; row++) out[row] = apply(column[row], row);
  return out;
}

function pairwise(a: Column, b: Column, apply: Pairwise): Column {
  const out = new Float64Array(a.length);
  for (let row = 0; row < out.length; row++) out[row] = apply(a[row], b[row]);
  return out;
}

/** Arithmetic has loops of its own: a call for each value would cost more than the operation. */
function operate(operator: BinaryOperator, a: Column, b: Column): Column {
  const out = new Float64Array(a.length);
  if (operator === '+') for (let row = 0; row < out.length; row++) out[row] = a[row] + b[row];
  else if (operator === '-') for (let row = 0; row < out.length; row++) out[row] = a[row] - b[row];
  else if (operator === '*') for (let row = 0; row < out.length; row++) out[row] = a[row] * b[row];
  else if (operator === '/') for (let row = 0; row < out.length; row++) out[row] = a[row] / b[row];
  else if (operator === '^') for (let row = 0; row < out.length; row++) out[row] = power(a[row], b[row]);
  else return pairwise(a, b, LOGIC[operator]);
  return out;
}

function known<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new Error(`A formula reads "${name}", which its scope lacks.`);
  return value;
}

function call(node: Call, scope: Scope): Column {
  const math = MATH_FUNCTIONS.get(node.name);
  if (!math) return known(scope.calls?.get(node), node.name);
  const args = node.args.map((arg) => evaluateFormula(arg, scope));
  if (math.arity === 1) return mapColumn(args[0], math.apply);
  return args.reduce((folded, next) => pairwise(folded, next, math.apply));
}

/** The formula's value at every point of the scope. Its names must have been checked. */
export function evaluateFormula(node: Expression, scope: Scope): Column {
  switch (node.kind) {
    case 'number':
      return constantColumn(scope.count, node.value);
    case 'text':
      throw new Error('Text has no numeric value.');
    case 'name':
      return known(scope.values.get(node.name), node.name);
    case 'unary': {
      const operand = evaluateFormula(node.operand, scope);
      return mapColumn(operand, node.operator === '-' ? (x) => -x : (x) => LOGIC['=='](x, 0));
    }
    case 'binary':
      return operate(node.operator, evaluateFormula(node.left, scope), evaluateFormula(node.right, scope));
    case 'choice': {
      const whenTrue = evaluateFormula(node.whenTrue, scope);
      const whenFalse = evaluateFormula(node.whenFalse, scope);
      const pick = (test: number, row: number): number =>
        isTrue(test) ? whenTrue[row] : test === 0 ? whenFalse[row] : NaN;
      return mapColumn(evaluateFormula(node.condition, scope), pick);
    }
    case 'call':
      return call(node, scope);
  }
}

/** The formula's value at a single point. */
export function evaluateAt(node: Expression, point: ReadonlyMap<string, number>): number {
  if (node.kind === 'number') return node.value;
  const values = new Map([...point].map(([name, value]) => [name, Float64Array.of(value)]));
  return evaluateFormula(node, { count: 1, values })[0];
}
