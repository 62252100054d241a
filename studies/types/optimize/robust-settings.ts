import type { z } from 'zod';
import { choice, keysOf, numberBetween, wholeNumber } from '../../../src/text/yaml-schema.js';
import type { StudyContext } from '../study-type.js';

/** The keys of an `optimize` study whose goal has mean, std, pf or beta. */
export const SCATTER_SHAPE = {
  approach: choice(['auto', 'sampling', 'margins', 'dual-surfaces', 'surrogate', 'form'])
    .optional()
    .describe('Under scatter: how the statistics are estimated. Default: `auto`'),
  samples: wholeNumber(4, 1e6)
    .optional()
    .describe(
      'Under scatter: parts for each design, where the approach samples. Default: 16, or 32 for a probability; for formulas 1,024 or 16,384',
    ),
  check_samples: wholeNumber(16, 1e7)
    .optional()
    .describe(
      'Under scatter: parts in the check, for each probability and for all the moments. Default: 96; 20,000 for formulas',
    ),
  beta_tolerance: numberBetween(0, 1)
    .optional()
    .describe('Under scatter: how far the check may show a beta to be below its estimate. Default: 0.1'),
};

export type ScatterSettings = z.output<z.ZodObject<typeof SCATTER_SHAPE>>;

export function refuseScatterKeys(settings: ScatterSettings, { source }: StudyContext): void {
  for (const key of keysOf(SCATTER_SHAPE).filter((each) => settings[each] !== undefined)) {
    source.report(['study', key], 'only a goal with mean(), std(), pf() or beta() takes this; remove it');
  }
}
