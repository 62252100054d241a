import type { Expression } from '../../plan/formulas/expression.js';
import { named, type MeshEstimate } from '../../running/mesh/estimate.js';
import type { ConvergedFigure } from '../../running/mesh/findings.js';
import { MeshedCriterion } from '../mesh/probability.js';
import { binomialInterval } from '../../../src/maths/binomial.js';
import type { RandomSpace } from '../../plan/variables/spaces.js';
import type { ResponseStatistics } from './sample.js';

const number = (value: number): Expression => ({ kind: 'number', value, at: 0 });
const less = (left: Expression, right: Expression): Expression => ({
  kind: 'binary',
  operator: '-',
  left,
  right,
  at: 0,
});

/** For each response that has limits, the share outside them on a converged mesh. The sample has `size` answers. */
export function outsideLimits(
  statistics: Record<string, ResponseStatistics>,
  size: number,
  estimate: MeshEstimate,
  space: RandomSpace,
): Record<string, ConvergedFigure> {
  const entries = Object.entries(statistics).flatMap(([name, { limits, outside }]) => {
    if (!limits || outside === undefined || size === 0) return [];
    const formulas = [
      ...(limits.lower === undefined ? [] : [less(named(name), number(limits.lower))]),
      ...(limits.upper === undefined ? [] : [less(number(limits.upper), named(name))]),
    ];
    const criterion = new MeshedCriterion({ formulas, tree: { take: 'min', of: [...formulas.keys()] } }, space);
    return [[name, criterion.carry(estimate, outside, binomialInterval(Math.round(outside * size), size))] as const];
  });
  return Object.fromEntries(entries);
}
