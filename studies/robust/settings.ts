import type { z } from 'zod';
import { choice, keysOf, numberBetween, wholeNumber } from '../../src/text/yaml-schema.js';
import type { StudyContext } from '../study-type.js';

/** The keys of an `optimize` study whose goal has mean, std, pf or beta. */
export const SCATTER_SHAPE = {
  approach: choice(['auto', 'sampling', 'margins', 'dual-surfaces', 'surrogate', 'form']).optional(),
  samples: wholeNumber(4, 1e6).optional(),
  check_samples: wholeNumber(16, 1e7).optional(),
  beta_tolerance: numberBetween(0, 1).optional(),
};

export type ScatterSettings = z.output<z.ZodObject<typeof SCATTER_SHAPE>>;

export function refuseScatterKeys(settings: ScatterSettings, { source }: StudyContext): void {
  for (const key of keysOf(SCATTER_SHAPE).filter((each) => settings[each] !== undefined)) {
    source.report(['study', key], 'only a goal with mean(), std(), pf() or beta() takes this; remove it');
  }
}
