// The operators and functions of formulas, on columns. A condition gives 1 or 0, and NaN when it cannot be decided.
import type { BinaryOperator, Expression } from './expression.js';

type Pairwise = (a: number, b: number) => number;
type Operation = BinaryOperator | 'min' | 'max' | Pairwise;

const undecided = (a: number, b: number): number => (Number.isNaN(a) || Number.isNaN(b) ? NaN : 0);
const below = (a: number, b: number): number => (a < b ? 1 : undecided(a, b));

/** Whole powers up to four are most of all powers, and products are ten times faster than `**`. */
function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (exponent === 3) return base * base * base;
  if (exponent === 4) return base * base * (base * base);
  return base ** exponent;
}

/**
 * A column of one row stands for that value in every row. The result goes into `spare` if that is long enough.
 * The common operations have loops of their own, because calling a function for each value costs ten times the arithmetic.
 */
export function combine(operation: Operation, a: Float64Array, b: Float64Array, spare?: Float64Array): Float64Array {
  if (operation === '>' || operation === '>=') return combine(operation === '>' ? '<' : '<=', b, a, spare);
  const count = a.length === 1 ? b.length : a.length;
  const out = spare?.length === count ? spare : new Float64Array(count);
  // A row's index is masked to 0 in a column of one row.
  const inA = a.length === 1 ? 0 : ~0;
  const inB = b.length === 1 ? 0 : ~0;
  // prettier-ignore
  switch (operation) {
    case '+':   for (let i = 0; i < count; i++) out[i] = a[i & inA] + b[i & inB]; break;
    case '-':   for (let i = 0; i < count; i++) out[i] = a[i & inA] - b[i & inB]; break;
    case '*':   for (let i = 0; i < count; i++) out[i] = a[i & inA] * b[i & inB]; break;
    case '/':   for (let i = 0; i < count; i++) out[i] = a[i & inA] / b[i & inB]; break;
    case '^':   for (let i = 0; i < count; i++) out[i] = power(a[i & inA], b[i & inB]); break;
    case 'min': for (let i = 0; i < count; i++) out[i] = Math.min(a[i & inA], b[i & inB]); break;
    case 'max': for (let i = 0; i < count; i++) out[i] = Math.max(a[i & inA], b[i & inB]); break;
    case '<':   for (let i = 0; i < count; i++) out[i] = below(a[i & inA], b[i & inB]); break;
    case '<=':  for (let i = 0; i < count; i++) out[i] = 1 - below(b[i & inB], a[i & inA]); break;
    default: {
      const apply = typeof operation === 'function' ? operation : LOGIC[operation];
      for (let i = 0; i < count; i++) out[i] = apply(a[i & inA], b[i & inB]);
    }
  }
  return out;
}

/** One side can decide `and` and `or` alone, so that `x > 0 and log(x) < 1` always has a value. */
const LOGIC: Record<'==' | '!=' | 'and' | 'or', Pairwise> = {
  '==': (a, b) => (a === b ? 1 : undecided(a, b)),
  '!=': (a, b) => (a < b || a > b ? 1 : undecided(a, b)),
  and: (a, b) => (a === 0 || b === 0 ? 0 : 1 + undecided(a, b)),
  or: (a, b) => (a || b ? 1 : undecided(a, b)),
};

export const CONSTANTS: ReadonlyMap<string, number> = new Map([['pi', Math.PI]]);

type MathFunction =
  | { arity: 1; apply: (x: number) => number }
  /** `many` folds one or more arguments from the left. */
  | { arity: 2 | 'many'; apply: Operation };

// prettier-ignore
const OF_ONE = [
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh',
  'exp', 'log', 'log10', 'log2', 'sqrt', 'cbrt', 'abs', 'sign', 'floor', 'ceil', 'round',
] as const satisfies (keyof Math)[];

export const MATH_FUNCTIONS: ReadonlyMap<string, MathFunction> = new Map<string, MathFunction>([
  ...OF_ONE.map((name): [string, MathFunction] => [name, { arity: 1, apply: Math[name] }]),
  ['radians', { arity: 1, apply: (degrees) => (degrees * Math.PI) / 180 }],
  ['degrees', { arity: 1, apply: (radians) => (radians * 180) / Math.PI }],
  ['atan2', { arity: 2, apply: Math.atan2 }],
  ['pow', { arity: 2, apply: '^' }],
  ['min', { arity: 'many', apply: 'min' }],
  ['max', { arity: 'many', apply: 'max' }],
  ['hypot', { arity: 2, apply: Math.hypot }],
]);

/** Whether it is a call that mathematics cannot answer, such as for a model's result. */
export const isOutsideCall = (node: Expression): boolean => node.kind === 'call' && !MATH_FUNCTIONS.has(node.name);
