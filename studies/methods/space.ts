import { along } from '../../src/maths/dense.js';
import type { Batch, ModelRun, Points } from '../plan/evaluator.js';
import type { Column } from '../plan/formulas/interpreter.js';
import { designPoints, repeatedPoint } from '../plan/variables/spaces.js';
import {
  distributionAt,
  fixedValues,
  nominalPoint,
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
export function roomAt({ bounds }: Space, at: Coordinates, axis: number): [number, number] {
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
        values.set(name, along(values.get(name)!, 1, coordinates[design.length + index]));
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
export function designValue(variable: DesignVariable, share: number): number {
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
