import { z } from 'zod';
import { declaredName, readConstant } from '../../plan/formulas/read-formula.js';
import { chooseFrom, formulaText, namedBlock, section } from '../../../src/text/yaml-schema.js';
import type { StudyContext } from '../study-type.js';
import type { Limits } from '../../methods/statistics.js';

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
    const name = declaredName(key, known) ?? key;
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
