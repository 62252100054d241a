import { largest, least, thinningField } from '../fields.js';
import { marginField } from '../forming-limit.js';
import { finalFrame } from '../result.js';
import type { Extreme, Measure } from './measure.js';

function extreme(sense: Extreme['sense'], description: string, field: Extreme['field'], leastScale = 0): Measure {
  const pick = sense === 'largest' ? largest : least;
  return {
    description,
    parameters: [],
    extreme: { sense, field, isThickness: field === thickness },
    leastScale: () => leastScale,
    evaluate: (result, _, options) => pick(field(result, options)),
  };
}

/** Strains that matter in a stamping, and a forming limit, are of about these sizes. */
const USUAL = { strain: 0.1, limit: 0.25 };

const thickness: Extreme['field'] = (result) => finalFrame(result).thickness;
const thinning: Extreme['field'] = (result) => thinningField(finalFrame(result));

export const minThickness = extreme('least', 'The least thickness.', thickness);

export const maxThickness = extreme('largest', 'The largest thickness.', thickness);

export const maxThinning = extreme(
  'largest',
  'The largest loss of thickness, as a positive fraction.',
  thinning,
  USUAL.strain,
);

export const maxThickening = extreme(
  'largest',
  'The largest gain of thickness, as a fraction.',
  (result, options) => thinning(result, options).map((value) => -value),
  USUAL.strain,
);

export const maxPlasticStrain = extreme(
  'largest',
  'The largest equivalent plastic strain, at any depth in the sheet.',
  (result) => finalFrame(result).peakPlasticStrain,
  USUAL.strain,
);

export const fldMargin = extreme(
  'least',
  'The least distance below the forming limit curve, in major true strain; negative is a split.',
  (result, { formingLimit }) => marginField(finalFrame(result), formingLimit),
  USUAL.limit,
);
