import { transposed, type Vector } from '../../src/maths/dense.js';
import { ParameterError } from '../plan/distributions/distribution.js';
import { CorrelationError } from '../plan/distributions/nataf.js';
import type { Points } from '../plan/evaluator.js';
import { RandomSpace } from '../plan/variables/spaces.js';
import { fixedValues, type Variables } from '../plan/variables/variables.js';
import { designValue } from './space.js';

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
