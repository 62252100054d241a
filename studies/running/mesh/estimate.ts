import type { Limit } from '../../../src/refinement/extrapolate.js';
import type { MeshChoice } from '../../../src/refinement/grading.js';
import type { Points } from '../../plan/evaluator.js';
import type { Expression } from '../../plan/formulas/expression.js';
import { constantColumn, evaluateFormula, type Column } from '../../plan/formulas/interpreter.js';
import type { Quantities } from '../../plan/quantities.js';
import { repeatedPoint, type Point } from '../../plan/variables/variables.js';

export interface EstimateParts {
  quantities: Quantities;
  /** The outputs as the study's evaluations give them, and as a converged mesh would. */
  seen: LinearOutputs;
  converged: LinearOutputs;
  /** At their point. Calls that read the same output share one. */
  limits: readonly Limit[];
  /** The share of a change from that point that may be wrong. */
  slopeError: number;
  /** The mesh of the runs behind `seen`, its elements, and their outputs at the point before any correction. */
  study: { mesh?: MeshChoice; elements: number; values: readonly number[] };
  finestElements: number;
  /** A fine mesh for further runs, how far the converged outputs are from its own, and how many are affordable. */
  proxy?: { mesh: MeshChoice; offsets: number[]; runs: number };
}

export type Which = 'seen' | 'converged';

/** A formula at the estimate's point. */
export type FormulaLimit = Limit & { onMesh: number };

/** What is known of the mesh's error near one point, for any formula of the plan. */
export class MeshEstimate {
  constructor(readonly parts: EstimateParts) {}

  get point(): Point {
    return this.parts.converged.point;
  }

  valuesOf(formula: Expression, points: Points, which: Which): Column {
    return evaluateFormula(formula, this.parts.quantities.evaluate(points, this.parts[which].at(points)));
  }

  /** At any one point. */
  errorOf(formula: Expression, point: Point): number {
    const { converged, limits, slopeError } = this.parts;
    const outputs = converged.at(repeatedPoint(point, 1)).map(([value]) => value);
    const errors = outputs.map((value, k) => limits[k].error + slopeError * Math.abs(value - converged.values[k]));
    return this.propagated(formula, point, outputs, errors);
  }

  limitOf(formula: Expression): FormulaLimit {
    const { converged, limits, study } = this.parts;
    const effectOf = (changeOf: (limit: Limit) => number): number =>
      this.propagated(formula, this.point, converged.values, limits.map(changeOf));
    const value = this.valueOf(formula, this.point, converged.values);
    // A formula may be near zero as the difference of outputs that are not.
    const scaleOfOutputs = effectOf(({ scale }) => 1e-3 * scale) / 1e-3;
    return {
      converged: value,
      error: this.errorOf(formula, this.point),
      onMesh: this.valueOf(formula, this.point, study.values),
      scale: Math.max(Math.abs(value), scaleOfOutputs),
      converges: effectOf(({ converges, error }) => (converges ? 0 : error)) === 0,
    };
  }

  private valueOf(formula: Expression, point: Point, outputs: readonly number[]): number {
    const columns = outputs.map((value) => Float64Array.of(value));
    return evaluateFormula(formula, this.parts.quantities.evaluate(repeatedPoint(point, 1), columns))[0];
  }

  /** The outputs' errors have one cause, so their effects add up. */
  private propagated(formula: Expression, point: Point, outputs: readonly number[], errors: readonly number[]): number {
    const { limits } = this.parts;
    const centre = this.valueOf(formula, point, outputs);
    return [...new Set(limits)].reduce((sum, limit) => {
      const effects = [-1, 1].map((sign) => {
        const moved = outputs.map((value, k) => (limits[k] === limit ? value + sign * errors[k] : value));
        return Math.abs(this.valueOf(formula, point, moved) - centre) || 0;
      });
      return sum + Math.max(...effects);
    }, 0);
  }
}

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
