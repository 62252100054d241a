// A perturbation of any size, scaled to the size that a method needs.
import { RunError } from '../../../src/errors.js';
import type { Model } from '../../../src/model/model.js';
import { quote } from '../../../src/text/wording.js';
import type { Perturbation } from '../../solver.js';
import { scalesOf } from '../scales.js';

type Tree = Record<string, unknown>;

const LABELS = new Set(['name', 'title', 'author', 'created']);
const WHOLE_NUMBERS = new Set([
  'node',
  'dof',
  'tool',
  'part',
  'firstElement',
  'elementCount',
  'triangles',
  'fixedDofs',
]);
const TIMES = new Set(['start', 'stop', 'end', 'rise', 'fall']);
/** These say how the model is solved or shown, and not what it is. */
const SETTINGS = new Set([
  'stepping',
  'output',
  'track',
  'layers',
  'outputPrecision',
  'nodeIds',
  'elementIds',
  'step',
  'stage',
]);

const isKept = (key: string): boolean => LABELS.has(key) || SETTINGS.has(key);

/** `base + factor * (to - from)` for every real number in three trees of one shape. */
export function shifted<T>(base: T, from: T, to: T, factor: number): T {
  if (from === to) return base;
  if (typeof base === 'number') return (base + factor * ((to as number) - (from as number))) as T;
  if (base instanceof Float64Array && (from as Float64Array).every((value, k) => value === (to as Float64Array)[k]))
    return base;
  if (base instanceof Float64Array)
    return base.map((value, k) => value + factor * ((to as Float64Array)[k] - (from as Float64Array)[k])) as T;
  if (typeof base !== 'object' || ArrayBuffer.isView(base)) return base;
  const child = (value: unknown, key: string | number): unknown =>
    isKept(String(key)) ? value : shifted(value, (from as Tree)[key], (to as Tree)[key], factor);
  if (Array.isArray(base)) return base.map(child) as T;
  return Object.fromEntries(Object.entries(base as Tree).map(([key, value]) => [key, child(value, key)])) as T;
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
  const { elementSize } = scalesOf(model.sheet);
  const scaleOf = (key: string, value: number, sibling: number): number =>
    key === 'coordinates' ? elementSize : TIMES.has(key) ? duration : Math.max(Math.abs(value), sibling) || 1;

  const compare = (a: unknown, b: unknown, key: string, sibling: number): void => {
    if (a === b || isKept(key)) return;
    if (typeof a === 'number' && typeof b === 'number' && !WHOLE_NUMBERS.has(key)) {
      extent.size = Math.max(extent.size, Math.abs(b - a) / scaleOf(key, a, sibling));
      extent.oneSided ||= a === 0 && key !== 'coordinates';
    } else if (typeof a !== 'object' || typeof b !== 'object' || (a as Tree).length !== (b as Tree).length) {
      throw new RunError(
        `Parameter ${quote(perturbation.name)} changes the model's ${key}, so it has no derivative. It may change only real numbers.`,
      );
    } else if (key === 'points') {
      const [from, to] = [a, b] as number[][][];
      const spans = [0, 1].map((column) => from.reduce((most, point) => Math.max(most, Math.abs(point[column])), 0));
      from.forEach((point, k) =>
        point.forEach((value, column) => compare(value, to[k][column], 'point', spans[column])),
      );
    } else if ('length' in (a as Tree)) {
      (a as unknown[]).forEach((value, k) => compare(value, (b as unknown[])[k], key, 0));
    } else {
      for (const child in { ...a, ...b }) compare((a as Tree)[child], (b as Tree)[child], child, 0);
    }
  };
  if (!Number.isFinite(perturbation.step) || perturbation.step === 0) {
    throw new RunError(
      `Parameter ${quote(perturbation.name)} has a step of ${perturbation.step}. Give the amount by which it has grown.`,
    );
  }
  compare(model, perturbation.model, 'model', 0);
  return extent;
}

/** The same perturbation, with the given relative size. */
export function resized(model: Model, perturbation: Perturbation, size: number): Perturbation {
  const factor = size / (extentOf(model, perturbation).size || 1);
  return {
    ...perturbation,
    model: shifted(model, model, perturbation.model, factor),
    step: factor * perturbation.step,
  };
}
