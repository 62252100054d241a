// Formulas run one operation at a time over whole columns of points, so walking the tree costs next to nothing.
import { namesIn, type Call, type Expression } from './expression.js';
import { combine, MATH_FUNCTIONS } from './operations.js';

/** One value for each point. Columns are shared, so nobody writes into one that they did not make. */
export type Column = Float64Array;
export type Columns = ReadonlyMap<string, Column>;

export interface Scope {
  count: number;
  values: Columns;
  /** The values of calls that are not mathematics, such as a model's results. */
  calls?: ReadonlyMap<Call, Column>;
}

export function constantColumn(count: number, value: number): Column {
  return new Float64Array(count).fill(value);
}

export function mapColumn(column: Column, apply: (value: number, row: number) => number): Column {
  const out = new Float64Array(column.length);
  for (let row = 0; row < out.length; row++) out[row] = apply(column[row], row);
  return out;
}

function known<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new Error(`A formula reads "${name}", which its scope lacks.`);
  return value;
}

function call(node: Call, scope: Scope): Column {
  const math = MATH_FUNCTIONS.get(node.name);
  if (!math) return known(scope.calls?.get(node), node.name);
  let folded = compute(node.args[0], scope);
  if (math.arity === 1) return mapColumn(folded, math.apply);
  for (const arg of node.args.slice(1)) folded = combine(math.apply, folded, compute(arg, scope));
  return folded;
}

/** Where all points share the value, the column has one row. */
function compute(node: Expression, scope: Scope): Column {
  switch (node.kind) {
    case 'number':
      return Float64Array.of(node.value);
    case 'text':
      throw new Error('Text has no numeric value.');
    case 'name':
      return known(scope.values.get(node.name), node.name);
    case 'unary':
      return combine(node.operator === '-' ? '-' : '==', Float64Array.of(0), compute(node.operand, scope));
    case 'binary': {
      const [left, right] = [compute(node.left, scope), compute(node.right, scope)];
      // Nobody else holds the column of an operation, so it can take the result and spare an allocation.
      const spare = node.left.kind === 'binary' ? left : node.right.kind === 'binary' ? right : undefined;
      return combine(node.operator, left, right, spare);
    }
    case 'choice': {
      const [whenTrue, whenFalse] = [evaluateFormula(node.whenTrue, scope), evaluateFormula(node.whenFalse, scope)];
      const pick = (test: number, row: number): number => (test ? whenTrue[row] : test === 0 ? whenFalse[row] : NaN);
      return mapColumn(evaluateFormula(node.condition, scope), pick);
    }
    case 'call':
      return call(node, scope);
  }
}

/** The formula's value at every point of the scope. Its names must have been checked. */
export function evaluateFormula(node: Expression, scope: Scope): Column {
  const column = compute(node, scope);
  return column.length === scope.count ? column : constantColumn(scope.count, column[0]);
}

/** The formula's value at a single point. */
export function evaluateAt(node: Expression, point: ReadonlyMap<string, number>): number {
  if (node.kind === 'number') return node.value;
  const values = new Map([...namesIn(node)].map((name) => [name, Float64Array.of(known(point.get(name), name))]));
  return evaluateFormula(node, { count: 1, values })[0];
}
