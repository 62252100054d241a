// The coordinates in which methods work, and how they turn into points to evaluate.
import { addScaled, transposed, type Vector } from '../../src/maths/dense.js';
import { ParameterError } from '../plan/distributions/distribution.js';
import { CorrelationError } from '../plan/distributions/nataf.js';
import type { Batch, ModelRun, Points } from '../plan/evaluator.js';
import type { Column } from '../plan/formulas/interpreter.js';
import {
  designPoints,
  distributionAt,
  fixedValues,
  nominalPoint,
  RandomSpace,
  repeatedPoint,
  type DesignVariable,
  type Variables,
} from '../plan/variables/variables.js';

/** The coordinates in which a method works, and wants its gradients. A `RandomSpace` is one. */
export interface Space {
  /** Takes one column for each coordinate. */
  points(coordinates: readonly Column[]): Points;
  /** No difference steps beyond these. */
  bounds?: readonly (readonly [number, number])[];
  longestStep?: number;
}

export type Coordinates = readonly number[];

/** Takes at least one point. */
export function pointsAt(space: Space, rows: readonly Coordinates[]): Points {
  return space.points(rows[0].map((_, axis) => Float64Array.from(rows, (row) => row[axis])));
}

export function movedAlong(at: Coordinates, axis: number, offset: number): Coordinates {
  return at.with(axis, at[axis] + offset);
}

/** How far a coordinate may fall and rise. */
export function distancesToBounds({ bounds }: Space, at: Coordinates, axis: number): [number, number] {
  return bounds ? [at[axis] - bounds[axis][0], bounds[axis][1] - at[axis]] : [Infinity, Infinity];
}

/** A random variable is taken to end at these standard normal values. */
const FAR_TAIL = 6;

/**
 * The design variables, and then how far each random variable is from its mean, all in their own units. A mean that is
 * a formula of design variables follows them.
 */
export function physicalSpace(variables: Variables): Space & { names: string[]; nominal: Coordinates } {
  const { design, random } = variables;
  const nominal = nominalPoint(variables);
  const reaches = random.map((variable): [number, number] => {
    const { fromNormal } = distributionAt(variable, fixedValues(variables));
    const mean = nominal.get(variable.name)!;
    return [Math.min(0, fromNormal(-FAR_TAIL) - mean), Math.max(0, fromNormal(FAR_TAIL) - mean)];
  });
  return {
    names: [...design, ...random].map(({ name }) => name),
    nominal: [...design.map(({ initial }) => initial), ...random.map(() => 0)],
    bounds: [...design.map(({ lower, upper }) => [lower, upper] as const), ...reaches],
    points(coordinates) {
      const count = coordinates[0].length;
      const means = design.length ? designPoints(variables, coordinates) : repeatedPoint(nominal, count);
      const values = new Map(means.values);
      random.forEach(({ name }, index) => {
        values.set(name, addScaled(values.get(name)!, 1, coordinates[design.length + index]));
      });
      return { count, values };
    },
  };
}

/** One evaluated point of a space. */
export interface Probe {
  at: Coordinates;
  /** Of every variable, response and formula of the study. The last two are NaN if it failed. */
  values: ReadonlyMap<string, number>;
  /** Why the evaluation gave no answer. */
  failure?: string;
  run?: ModelRun;
}

/** By the name of a response or of a study's formula, its derivative by each coordinate. */
export type Gradients = ReadonlyMap<string, readonly number[]>;

export function probesOf({ values, failures, runs }: Batch, points: readonly Coordinates[]): Probe[] {
  return points.map((at, row) => ({
    at,
    values: new Map([...values].map(([name, column]) => [name, column[row]])),
    failure: failures.get(row),
    run: runs?.get(row),
  }));
}

/** Methods reach a bound only to rounding. */
const ON_BOUND = 1e-13;

export const shareOf = ({ lower, upper, initial }: DesignVariable): number => (initial - lower) / (upper - lower);

/** A design variable at a share of its range. The bounds and the initial value come out exactly as written. */
function designValue(variable: DesignVariable, share: number): number {
  const { lower, upper, initial } = variable;
  if (share === shareOf(variable)) return initial;
  return share < ON_BOUND ? lower : share > 1 - ON_BOUND ? upper : lower + share * (upper - lower);
}

/** The design variables as a unit cube, with the random ones at their means. */
export function designCube(variables: Variables): Space {
  return {
    bounds: variables.design.map(() => [0, 1]),
    points(shares) {
      const values = shares.map((column, axis) => column.map((share) => designValue(variables.design[axis], share)));
      return designPoints(variables, values);
    },
  };
}

/** The designs whose spaces are kept: solving for the correlations is slow. */
const REMEMBERED = 2000;

/** Design and random variables together. A point is the design's shares of its ranges, then standard normal coordinates. */
export class JointSpace {
  private readonly spaces = new Map<string, RandomSpace | undefined>();

  constructor(readonly variables: Variables) {}

  static point(shares: ArrayLike<number>, u: Vector): Vector {
    const point = new Float64Array(shares.length + u.length);
    point.set(shares);
    point.set(u, shares.length);
    return point;
  }

  /** Each of the parts, made to one design. */
  static at(shares: ArrayLike<number>, parts: readonly Vector[]): Vector[] {
    return parts.map((u) => JointSpace.point(shares, u));
  }

  designAt(shares: ArrayLike<number>): number[] {
    return this.variables.design.map((variable, axis) => designValue(variable, shares[axis]));
  }

  /** Nothing where the design makes a distribution impossible. */
  randomSpace(shares: ArrayLike<number>): RandomSpace | undefined {
    const design = this.designAt(shares);
    const key = design.join();
    if (this.spaces.size >= REMEMBERED) this.spaces.clear();
    try {
      if (!this.spaces.has(key)) this.spaces.set(key, new RandomSpace(this.variables, design));
    } catch (error) {
      if (!(error instanceof ParameterError || error instanceof CorrelationError)) throw error;
    }
    return this.spaces.get(key);
  }

  /** Fastest where points of one design follow each other. The evaluator fails those of an impossible design. */
  points(rows: readonly Vector[]): Points {
    const { constants, design, random } = this.variables;
    const names = [...constants.keys(), ...[...design, ...random].map(({ name }) => name)];
    const values = new Map(names.map((name) => [name, new Float64Array(rows.length).fill(NaN)]));
    for (let from = 0, to = 0; from < rows.length; from = to) {
      while (to < rows.length && design.every((_, axis) => rows[to][axis] === rows[from][axis])) to++;
      for (const [name, value] of fixedValues(this.variables, this.designAt(rows[from])))
        values.get(name)!.fill(value, from, to);
      const drawn = this.randomSpace(rows[from])?.points(transposed(rows.slice(from, to)).slice(design.length));
      if (drawn) for (const { name } of random) values.get(name)!.set(drawn.values.get(name)!, from);
    }
    return { count: rows.length, values };
  }

  /** For a surrogate: the points as they are, and as the variables' own values. */
  readonly viewsOf = (rows: readonly Vector[]): (readonly Vector[])[] => {
    const { values } = this.points(rows);
    const { design, random } = this.variables;
    return [rows, transposed([...design, ...random].map(({ name }) => values.get(name)!))];
  };
}
