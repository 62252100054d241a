import type { Distribution, Family, ParameterName, Parameters } from '../distributions/distribution.js';
import type { Correlation } from '../distributions/nataf.js';
import type { Expression } from '../formulas/expression.js';
import { evaluateAt, type Columns } from '../formulas/interpreter.js';

export interface DesignVariable {
  name: string;
  lower: number;
  upper: number;
  initial: number;
}

export interface RandomVariable {
  name: string;
  family: Family;
  /** Formulas of constants and design variables. */
  parameters: ReadonlyMap<ParameterName, Expression>;
}

export interface Variables {
  constants: ReadonlyMap<string, number>;
  design: readonly DesignVariable[];
  random: readonly RandomVariable[];
  /** Their indices point into `random`. */
  correlations: readonly Correlation[];
}

/** Values by name. */
export type Point = ReadonlyMap<string, number>;

/** Every variable's values at some points. `spaces.ts` makes them. */
export interface Points {
  count: number;
  values: Columns;
}

/** The constants and design variables. `design` follows the order of `variables.design`, and defaults to the initial one. */
export function fixedValues(variables: Variables, design?: ArrayLike<number>): Point {
  const chosen = variables.design.map(({ name, initial }, index) => [name, design?.[index] ?? initial] as const);
  return new Map([...variables.constants, ...chosen]);
}

export function parametersAt({ parameters }: RandomVariable, fixed: Point): Parameters {
  return Object.fromEntries([...parameters].map(([name, formula]) => [name, evaluateAt(formula, fixed)]));
}

/** Throws a `ParameterError` where the values make the distribution impossible. */
export function distributionAt(variable: RandomVariable, fixed: Point): Distribution {
  return variable.family(parametersAt(variable, fixed));
}

/** Where a random variable stays when it is not varied: at the mean that the plan gives, unless that is cut off. */
export function nominalValue(variable: RandomVariable, fixed: Point): number {
  const parameters = parametersAt(variable, fixed);
  const distribution = variable.family(parameters);
  const { mean = NaN, lower = -Infinity, upper = Infinity } = parameters;
  return lower <= mean && mean <= upper ? mean : distribution.mean;
}

/** Every variable at its mean or its initial value, or at another `design`. */
export function nominalPoint(variables: Variables, design?: ArrayLike<number>): Point {
  const fixed = fixedValues(variables, design);
  return new Map([...fixed, ...variables.random.map((each) => [each.name, nominalValue(each, fixed)] as const)]);
}
