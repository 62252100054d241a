import type { Points } from '../../plan/evaluator.js';
import { constantColumn, type Column } from '../../plan/formulas/interpreter.js';
import type { Point } from '../../plan/variables/variables.js';

/** How a model's outputs change with one variable, as measured over `step`. */
export interface Secant {
  variable: string;
  step: number;
  slopes: readonly number[];
}

/** In steps: a way that tells nothing of the slopes. */
const NEGLIGIBLE = 0.1;

/** A model's outputs near a point, in the order of the plan's calls. */
export class LinearOutputs {
  constructor(
    readonly point: Point,
    readonly values: readonly number[],
    readonly secants: readonly Secant[] = [],
  ) {}

  /** Beyond `reach` steps along a variable, they stay level. */
  at({ count, values }: Points, reach = Infinity): Column[] {
    const columns = this.values.map((value) => constantColumn(count, value));
    for (const { variable, step, slopes } of this.secants) {
      const [origin, most] = [this.point.get(variable)!, reach * Math.abs(step)];
      values.get(variable)!.forEach((value, row) => {
        const offset = Math.max(-most, Math.min(value - origin, most));
        slopes.forEach((slope, k) => (columns[k][row] += slope * offset));
      });
    }
    return columns;
  }

  /** Takes outputs about the same point, with secants along the same variables. */
  minus(other: LinearOutputs): LinearOutputs {
    const less = (a: readonly number[], b: readonly number[]): number[] => a.map((value, k) => value - b[k]);
    const secants = this.secants.map((secant, k) => ({
      ...secant,
      slopes: less(secant.slopes, other.secants[k].slopes),
    }));
    return new LinearOutputs(this.point, less(this.values, other.values), secants);
  }

  /** By Broyden's update (1965): the least change of the slopes that also gives these values at another point. */
  through(point: Point, values: readonly number[]): LinearOutputs {
    const offsets = this.secants.map(({ variable }) => point.get(variable)! - this.point.get(variable)!);
    const squared = this.secants.reduce((sum, { step }, axis) => sum + (offsets[axis] / step) ** 2, 0);
    if (squared < NEGLIGIBLE ** 2) return new LinearOutputs(point, values, this.secants);
    const misses = values.map((value, k) =>
      this.secants.reduce((miss, { slopes }, axis) => miss - slopes[k] * offsets[axis], value - this.values[k]),
    );
    const secants = this.secants.map((secant, axis) => ({
      ...secant,
      slopes: secant.slopes.map((slope, k) => slope + (misses[k] * offsets[axis]) / secant.step ** 2 / squared),
    }));
    return new LinearOutputs(point, values, secants);
  }
}
