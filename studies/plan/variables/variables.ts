// A plan's variables, and the points to evaluate that a method's coordinates stand for.
import { attempt } from '../../../src/errors.js';
import { solveUpper } from '../../../src/maths/dense.js';
import { normalQuantiles } from '../../../src/maths/standard-normal.js';
import {
  ParameterError,
  type Distribution,
  type Family,
  type ParameterName,
  type Parameters,
} from '../distributions/distribution.js';
import { normal as normalFamily } from '../distributions/families.js';
import { natafFactor, type Correlation } from '../distributions/nataf.js';
import { namesIn, type Expression } from '../formulas/expression.js';
import { constantColumn, evaluateAt, mapColumn, type Column, type Columns } from '../formulas/interpreter.js';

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

/** Every variable's values at some points.   */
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

export function repeatedPoint(point: Point, count: number): Points {
  return { count, values: new Map([...point].map(([name, value]) => [name, constantColumn(count, value)])) };
}

function addMultiple(sum: Column, factor: number, column: Column): void {
  if (factor !== 0) for (let row = 0; row < sum.length; row++) sum[row] += factor * column[row];
}

/** The random variables, at one design, as a function of independent standard normal coordinates. */
export class RandomSpace {
  readonly names: readonly string[];
  readonly distributions: readonly Distribution[];
  /** Near the end of a bounded variable's range, a modest change of it would be a huge step. */
  readonly longestStep = 0.5;
  private readonly fixed: Point;
  /** Where variables are correlated: the rows of the matrix that turns the coordinates into their normal images. */
  readonly factor?: Float64Array[];

  /** Throws a `ParameterError` or `CorrelationError` where a design other than the initial one makes it impossible. */
  constructor(variables: Variables, design?: ArrayLike<number>) {
    this.fixed = fixedValues(variables, design);
    this.names = variables.random.map(({ name }) => name);
    this.distributions = variables.random.map((variable) => distributionAt(variable, this.fixed));
    if (variables.correlations.length > 0) this.factor = natafFactor(this.distributions, variables.correlations);
  }

  /** With each variable replaced by the normal one of its mean and standard deviation. */
  static ofMoments(variables: Variables): RandomSpace {
    const random = variables.random.map((variable) => {
      const family: Family = (parameters) => {
        const { mean, std } = variable.family(parameters);
        return normalFamily({ mean, std });
      };
      return { ...variable, family };
    });
    return new RandomSpace({ ...variables, random });
  }

  get dimension(): number {
    return this.names.length;
  }

  /** Takes one column for each random variable. */
  points(normal: readonly Column[]): Points {
    const count = normal[0].length;
    const values = new Map(repeatedPoint(this.fixed, count).values);
    this.correlate(normal).forEach((image, axis) => {
      values.set(this.names[axis], mapColumn(image, this.distributions[axis].fromNormal));
    });
    return { count, values };
  }

  /**
   * Takes a column of probabilities for each random variable. The short cut for formulas differs in the last digits, by
   * which a journal knows a model's runs.
   */
  drawn(unit: readonly Column[], costly: boolean): Points {
    if (costly || this.factor) return this.points(unit.map(normalQuantiles));
    const { count, values } = repeatedPoint(this.fixed, unit[0].length);
    const columns = this.distributions.map(({ quantile, fromNormal }, axis): [string, Column] => [
      this.names[axis],
      quantile ? mapColumn(unit[axis], quantile) : mapColumn(normalQuantiles(unit[axis]), fromNormal),
    ]);
    return { count, values: new Map([...values, ...columns]) };
  }

  /** The inverse of `points`. */
  coordinates({ values }: Points): Column[] {
    const normal = this.names.map((name, axis) => mapColumn(values.get(name)!, this.distributions[axis].toNormal));
    this.factor?.forEach((row, axis) => {
      for (let earlier = 0; earlier < axis; earlier++) addMultiple(normal[axis], -row[earlier], normal[earlier]);
      normal[axis] = mapColumn(normal[axis], (value) => value / row[axis]);
    });
    return normal;
  }

  /** Each variable's share of a direction. It is taken by the variables' own images, so their order does not matter. */
  importanceOf(direction: Column): Column {
    const squares = (this.factor ? solveUpper(this.factor, direction.slice()) : direction).map((each) => each ** 2);
    const total = squares.reduce((sum, each) => sum + each, 0);
    return squares.map((each) => each / total);
  }

  private correlate(normal: readonly Column[]): readonly Column[] {
    if (!this.factor) return normal;
    return this.factor.map((row) => {
      const image = new Float64Array(normal[0].length);
      row.forEach((weight, axis) => addMultiple(image, weight, normal[axis]));
      return image;
    });
  }
}

function nominalColumn(variable: RandomVariable, variables: Variables, design: readonly Column[]): Column {
  const read = [...variable.parameters.values()].flatMap((formula) => [...namesIn(formula)]);
  if (read.every((name) => variables.constants.has(name))) {
    return constantColumn(design[0].length, nominalValue(variable, variables.constants));
  }
  return mapColumn(design[0], (_, row) => {
    const chosen = design.map((column) => column[row]);
    const value = attempt(ParameterError, () => nominalValue(variable, fixedValues(variables, chosen)));
    // The evaluator counts a point without a value as a failed evaluation.
    return value instanceof ParameterError ? NaN : value;
  });
}

/** Takes one column of physical values for each design variable. Random variables stay at their means. */
export function designPoints(variables: Variables, design: readonly Column[]): Points {
  const count = design[0].length;
  const values = new Map(repeatedPoint(variables.constants, count).values);
  variables.design.forEach(({ name }, axis) => values.set(name, design[axis]));
  for (const variable of variables.random) values.set(variable.name, nominalColumn(variable, variables, design));
  return { count, values };
}
