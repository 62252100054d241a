import { z } from 'zod';
import { binomialInterval } from '../../../src/maths/intervals.js';
import type { ConvergedFigure } from '../../../src/refinement/findings.js';
import { nameAmong } from '../../../src/text/names.js';
import { chooseFrom, formulaText, namedBlock, section } from '../../../src/text/yaml-schema.js';
import type { StudyContext } from '../../methods/method.js';
import type { Limits, ResponseStatistics } from '../../methods/statistics.js';
import { named, type Expression } from '../../plan/formulas/expression.js';
import { readConstant } from '../../plan/formulas/read-formula.js';
import type { RandomSpace } from '../../plan/variables/variables.js';
import type { MeshEstimate } from '../../running/mesh/estimate.js';
import { MeshedCriterion } from '../mesh-probability.js';

const bound = formulaText().nullish();
const fromPair = (value: unknown): unknown =>
  Array.isArray(value) && value.length === 2 ? { lower: value[0], upper: value[1] } : value;

export const limitsSchema = namedBlock(
  z.preprocess(
    fromPair,
    section({ lower: bound.describe('The least good value.'), upper: bound.describe('The greatest good value.') }),
  ),
  'thinning: {upper: 0.2}',
);

export function readLimits(block: z.output<typeof limitsSchema>, context: StudyContext): Map<string, Limits> {
  const { source, responses, variables, quantities } = context;
  const known = { constants: variables.constants, declared: quantities.vocabulary.declared };
  const entries = Object.entries(block).map(([key, written]) => {
    const name = nameAmong(known.declared, key) ?? key;
    const path = ['study', 'limits', name];
    const limits: Limits = {};
    for (const side of ['lower', 'upper'] as const) {
      const text = written[side] ?? undefined;
      if (text !== undefined) limits[side] = readConstant(text, { source, path: [...path, side] }, known);
    }
    if (!responses.includes(name)) source.report(path, `there is no such response; ${chooseFrom(name, responses)}`);
    else if (Object.keys(limits).length === 0) source.report(path, 'there is no limit here; give lower, upper or both');
    else if (limits.lower! >= limits.upper!) source.report(path, 'lower must be less than upper; swap them');
    return [name, limits] as const;
  });
  return new Map(entries);
}

const number = (value: number): Expression => ({ kind: 'number', value, at: 0 });
const MINUS = { kind: 'binary', operator: '-', at: 0 } as const;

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
      ...(limits.lower === undefined ? [] : [{ ...MINUS, left: named(name), right: number(limits.lower) }]),
      ...(limits.upper === undefined ? [] : [{ ...MINUS, left: number(limits.upper), right: named(name) }]),
    ];
    const criterion = new MeshedCriterion({ formulas, tree: { take: 'min', of: [...formulas.keys()] } }, space);
    return [[name, criterion.carry(estimate, outside, binomialInterval(Math.round(outside * size), size))] as const];
  });
  return Object.fromEntries(entries);
}
