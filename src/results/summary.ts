import type { FormingLimit } from './forming-limit.js';
import { EXTREMES } from './measures/extremes.js';
import type { SolveResult } from './result.js';

export const SUMMARY_KEYS = ['min_thickness', 'max_thickness', 'max_thinning', 'fld_margin'] as const;

/** The sheet at the end of the last stage. The keys are those of `solve --json`. */
export type Summary = Record<(typeof SUMMARY_KEYS)[number], number>;

export function summarize(result: SolveResult, formingLimit?: FormingLimit): Summary {
  const valueOf = (name: keyof Summary): number => EXTREMES[name].evaluate(result, [], { formingLimit });
  return Object.fromEntries(SUMMARY_KEYS.map((name) => [name, valueOf(name)])) as Summary;
}
