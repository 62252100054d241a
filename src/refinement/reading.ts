import { largest, least, median, nodalMeans } from '../results/fields.js';
import type { MeasureArgument, MeasureOptions } from '../results/measures/measure.js';
import { evaluateMeasure, MEASURES } from '../results/measures/measures.js';
import type { SolveResult } from '../results/result.js';

/** A measure on one mesh, with what it takes to judge its error. */
export interface Reading {
  value: number;
  /** Of an extreme over the elements: the same extreme of their means at the nodes, and 1 if it is a largest. */
  extreme?: { averaged: number; sign: 1 | -1 };
  /** What its error is compared with: its size, unless that is near zero. */
  scale: number;
  /** How far it may be from the trend on the first fine mesh, for reasons that no pair of meshes shows. */
  ripple: number;
}

/** As a share of a measure's scale; and of an extreme, as a strain. */
const [USUAL_RIPPLE, STRAIN_RIPPLE] = [0.015, 0.0025];

export function readingOf(
  result: SolveResult,
  { name, args }: { name: string; args: readonly MeasureArgument[] },
  options: MeasureOptions,
): Reading {
  const { extreme, leastScale, ripple = USUAL_RIPPLE } = MEASURES.get(name)!;
  const value = evaluateMeasure(result, name, args, options);
  const scale = Math.max(Math.abs(value), leastScale?.(result, args, options) ?? 0);
  if (!extreme || extreme.onNodes) return { value, scale, ripple: ripple * scale };
  const field = extreme.field(result, options);
  const { sheet } = result.model;
  const means = Float64Array.from(sheet.parts.flatMap((part) => [...nodalMeans(sheet, part, field).values()]));
  const averaged = (extreme.sense === 'largest' ? largest : least)(means);
  const sign = extreme.sense === 'largest' ? 1 : -1;
  return {
    value,
    scale,
    ripple: STRAIN_RIPPLE * (extreme.isThickness ? median(field) : 1),
    extreme: { averaged, sign },
  };
}
