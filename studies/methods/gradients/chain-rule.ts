import { evaluateFormula } from '../../plan/formulas/interpreter.js';
import type { Quantities } from '../../plan/quantities.js';
import { movedAlong, pointsAt, roomAt, type Coordinates, type Space } from './space.js';
import { offsetsFor, slopesOf } from './stencil.js';

/** A model's outputs along one axis through a point, in the order of the plan's calls. */
export interface Tangent {
  at: Coordinates;
  axis: number;
  /** A tiny one that fits the bounds. */
  step: number;
  outputs: readonly number[];
  slopes: readonly number[];
}

/**
 * The slopes of the plan's formulas. They are differenced with a tiny step on the outputs' tangent, which costs no run,
 * so that the long step of a noisy model does not blur them too.
 */
export function formulaSlopes(quantities: Quantities, space: Space, tangent: Tangent): number[] {
  const { at, axis, step, outputs, slopes } = tangent;
  const offsets = Float64Array.from(offsetsFor(step, roomAt(space, at, axis), true));
  const points = pointsAt(
    space,
    Array.from(offsets, (offset) => movedAlong(at, axis, offset)),
  );
  const values = new Map(points.values);
  const calls = new Map(
    quantities.outputCalls.map((call, k) => [call, offsets.map((offset) => outputs[k] + offset * slopes[k])]),
  );
  const columns = [...quantities.formulas].map(([name, formula]) => {
    values.set(name, evaluateFormula(formula, { count: points.count, values, calls }));
    return values.get(name)!;
  });
  return slopesOf(Array.from(offsets, (offset, row) => ({ offset, readings: columns.map((column) => column[row]) })));
}
