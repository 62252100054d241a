import type { YieldCriterion } from '../model/material.js';
import { elementField } from '../model/model.js';
import { CAPABILITIES } from '../model/solvers.js';
import type { SolveResult } from './result.js';
import type { PrincipalStrains } from './strains.js';

/**
 * For each element, how much more it has narrowed than a tensile test does at the same major strain. Only a compressive
 * stress does that, and a sheet needs one to wrinkle. Zero in every other element.
 */
export function compressionField(
  { model, solver }: Pick<SolveResult, 'model' | 'solver'>,
  { major, minor }: PrincipalStrains,
): Float64Array {
  return elementField(model.sheet, ({ material }) => {
    // Flow treats every sheet as isotropic.
    const narrowing = CAPABILITIES[solver].anisotropy ? tensileNarrowing(material.criterion) : 0.5;
    return (element) => Math.max(0, -minor[element] - narrowing * Math.max(0, major[element]));
  });
}

/** r / (1 + r) for the largest r-value, so that plain tension counts as no compression in any direction. */
function tensileNarrowing(criterion: YieldCriterion): number {
  if (criterion.type === 'barlat-lian') return (1 - criterion.a / 2) * Math.max(criterion.h, 1 / criterion.h);
  if (criterion.type !== 'hill48') return 0.5;
  const r = Math.max(criterion.r0, criterion.r45, criterion.r90);
  return r / (1 + r);
}
