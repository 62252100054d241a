import { largest, least, thinningField } from './fields.js';
import { marginField, type FormingLimit } from './forming-limit.js';
import { finalFrame, type SolveResult } from './result.js';

/** The sheet at the end of the last stage. The keys are those of `solve --json`. */
export interface Summary {
  min_thickness: number;
  max_thickness: number;
  max_thinning: number;
  fld_margin: number;
}

export function summarize(result: SolveResult, formingLimit?: FormingLimit): Summary {
  const frame = finalFrame(result);
  return {
    min_thickness: least(frame.thickness),
    max_thickness: largest(frame.thickness),
    max_thinning: largest(thinningField(frame)),
    fld_margin: least(marginField(frame, formingLimit)),
  };
}
