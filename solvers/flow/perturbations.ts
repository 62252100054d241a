// A perturbation of any size, scaled to the size that a method needs.
import { RunError } from '../../src/errors.js';
import { MODEL_DIMENSIONS, type Dimension, type Dimensions } from '../../src/model/dimensions.js';
import type { Model } from '../../src/model/model.js';
import { quote } from '../../src/text/wording.js';
import type { Perturbation } from '../common/solver.js';
import { scalesOf } from './scales.js';

/** The relative size of a perturbation that acts linearly. */
export const LINEAR = 1e-7;

type Tree = Record<string, unknown>;

/** What a tree does not declare is a magnitude. */
const dimensionsOf = (dimensions: Dimensions, field: string): Dimensions =>
  typeof dimensions === 'string' ? dimensions : (dimensions[field] ?? 'magnitude');

/** `base + factor * (to - from)` for every real number in three trees of one shape, but for their settings. */
export function shifted<T>(base: T, from: T, to: T, factor: number, dimensions: Dimensions): T {
  if (from === to || dimensions === 'setting') return base;
  if (typeof base === 'number') return (base + factor * ((to as number) - (from as number))) as T;
  if (base instanceof Float64Array && (from as Float64Array).every((value, k) => value === (to as Float64Array)[k]))
    return base;
  if (base instanceof Float64Array)
    return base.map((value, k) => value + factor * ((to as Float64Array)[k] - (from as Float64Array)[k])) as T;
  if (typeof base !== 'object' || ArrayBuffer.isView(base)) return base;
  const child = (value: unknown, key: string | number, own: Dimensions): unknown =>
    shifted(value, (from as Tree)[key], (to as Tree)[key], factor, own);
  if (Array.isArray(base)) return base.map((value, k) => child(value, k, dimensions)) as T;
  const fields = Object.entries(base as Tree);
  return Object.fromEntries(fields.map(([key, value]) => [key, child(value, key, dimensionsOf(dimensions, key))])) as T;
}

export interface Extent {
  /** The largest change of a number, against that number's own scale. */
  size: number;
  /** A quantity that cannot be negative is changed from zero. */
  oneSided: boolean;
}

export function extentOf(model: Model, perturbation: Perturbation): Extent {
  const extent = { size: 0, oneSided: false };
  const duration = model.stages[model.stages.length - 1].end - model.stages[0].start;
  const scales: Partial<Record<Dimension, number>> = { position: scalesOf(model.sheet).elementSize, time: duration };

  const compare = (a: unknown, b: unknown, field: string, dimensions: Dimensions, span = 0): void => {
    if (a === b || dimensions === 'setting') return;
    if (typeof a === 'number' && typeof b === 'number' && dimensions !== 'discrete') {
      const scale = scales[dimensions as Dimension] ?? (Math.max(Math.abs(a), span) || 1);
      extent.size = Math.max(extent.size, Math.abs(b - a) / scale);
      extent.oneSided ||= a === 0 && dimensions !== 'position';
    } else if (typeof a !== 'object' || typeof b !== 'object' || (a as Tree).length !== (b as Tree).length) {
      throw new RunError(
        `Parameter ${quote(perturbation.name)} changes the model's ${field}, so it has no derivative. It may change only real numbers.`,
      );
    } else if (dimensions === 'polyline') {
      const [from, to] = [a, b] as number[][][];
      const spans = [0, 1].map((column) => from.reduce((most, point) => Math.max(most, Math.abs(point[column])), 0));
      from.forEach((point, k) =>
        point.forEach((value, column) => compare(value, to[k][column], field, 'magnitude', spans[column])),
      );
    } else if ('length' in (a as Tree)) {
      (a as unknown[]).forEach((value, k) => compare(value, (b as unknown[])[k], field, dimensions));
    } else {
      for (const key in { ...a, ...b }) compare((a as Tree)[key], (b as Tree)[key], key, dimensionsOf(dimensions, key));
    }
  };
  if (!Number.isFinite(perturbation.step) || perturbation.step === 0) {
    throw new RunError(
      `Parameter ${quote(perturbation.name)} has a step of ${perturbation.step}. Give the amount by which it has grown.`,
    );
  }
  compare(model, perturbation.model, 'model', MODEL_DIMENSIONS);
  return extent;
}

/** The same perturbation, with the given relative size. */
export function resized(model: Model, perturbation: Perturbation, size: number): Perturbation {
  const factor = size / (extentOf(model, perturbation).size || 1);
  return {
    ...perturbation,
    model: shifted(model, model, perturbation.model, factor, MODEL_DIMENSIONS),
    step: factor * perturbation.step,
  };
}
