import type { Vec3 } from '../../mesh/triangle-mesh.js';
import type { Model, SolverName } from '../../model/model.js';
import type { FormingLimit } from '../forming-limit.js';
import type { SolveResult } from '../result.js';

export type MeasureArgument = number | string;

export interface MeasureOptions {
  /** Defaults to the material's own, or else Hill-Swift. */
  formingLimit?: FormingLimit;
  /** Multiply the x, y and z of tool forces, to turn those of a half or quarter model into the whole part's. */
  forceFactors?: Vec3;
}

/** A result function of formulas: one number from a finished run. */
export interface Measure {
  description: string;
  parameters: readonly { name: string; type: 'number' | 'tool' }[];
  /** A run takes it only where a formula calls it. */
  onRequest?: true;
  /** Says why this model cannot give the measure, if it cannot. */
  unsuitable?(model: Model, solver: SolverName): string | undefined;
  /** Expects arguments that have passed `checkMeasure`. */
  evaluate(result: SolveResult, args: readonly MeasureArgument[], options: MeasureOptions): number;
  /** A value that is nearer to zero than this has its mesh error judged against this, not against itself. */
  leastScale?(result: SolveResult, args: readonly MeasureArgument[], options: MeasureOptions): number;
  /** The share of that scale by which the pattern of a fine mesh, and its added mass, move it. Defaults to 0.015. */
  ripple?: number;
  /** Present where the measure is an extreme over the elements, so that an optimizer can smooth the same field. */
  extreme?: Extreme;
}

export interface Extreme {
  sense: 'largest' | 'least';
  /** The field has a value for each node, not for each element. */
  onNodes?: true;
  field(result: SolveResult, options: MeasureOptions): Float64Array;
  /** The field is a thickness, and no strain. */
  isThickness?: boolean;
}

/** -1 where the model has no such tool. Letter case does not matter. */
export function toolIndex(model: Model, name: MeasureArgument): number {
  const exact = model.tools.findIndex((tool) => tool.name === name);
  return exact >= 0 ? exact : model.tools.findIndex((tool) => tool.name.toLowerCase() === `${name}`.toLowerCase());
}
