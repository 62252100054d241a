import type { Limit } from '../../../src/refinement/extrapolate.js';
import type { MeshChoice } from '../../../src/refinement/grading.js';
import type { Points } from '../../plan/evaluator.js';
import type { Expression } from '../../plan/formulas/expression.js';
import { evaluateFormula, type Column } from '../../plan/formulas/interpreter.js';
import type { Quantities } from '../../plan/quantities.js';
import { repeatedPoint } from '../../plan/variables/spaces.js';
import type { Point } from '../../plan/variables/variables.js';
import type { LinearOutputs } from './linear-outputs.js';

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
