import type { Operation } from './combine.js';

export const CONSTANTS: ReadonlyMap<string, number> = new Map([['pi', Math.PI]]);

export type MathFunction =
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
