import { triangleAreas } from '../mesh/triangle-mesh.js';
import type { Sheet } from '../model/model.js';
import { largest, least, median } from '../results/fields.js';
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

/** By area, and within each part: a tailored blank's fields step at the weld. */
function nodalMeans(sheet: Sheet, field: Float64Array): Float64Array {
  const areas = triangleAreas(sheet);
  const means = sheet.parts.flatMap(({ firstElement, elementCount }) => {
    const [sums, weights] = [0, 1].map(() => new Float64Array(sheet.nodeIds.length));
    for (let corner = 3 * firstElement; corner < 3 * (firstElement + elementCount); corner++) {
      const [node, element] = [sheet.triangles[corner], Math.floor(corner / 3)];
      sums[node] += areas[element] * field[element];
      weights[node] += areas[element];
    }
    return [...sums.map((sum, node) => sum / weights[node]).filter((_, node) => weights[node] > 0)];
  });
  return Float64Array.from(means);
}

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
  const averaged = (extreme.sense === 'largest' ? largest : least)(nodalMeans(result.model.sheet, field));
  const sign = extreme.sense === 'largest' ? 1 : -1;
  return {
    value,
    scale,
    ripple: STRAIN_RIPPLE * (extreme.isThickness ? median(field) : 1),
    extreme: { averaged, sign },
  };
}
