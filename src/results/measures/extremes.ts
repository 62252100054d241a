import { largest, least, thinningField } from '../fields.js';
import { marginField } from '../forming-limit.js';
import { finalFrame } from '../result.js';
import type { Extreme, Measure } from './measure.js';
import { triangleAreas } from '../../mesh/triangle-mesh.js';
import { compressionField } from '../formability.js';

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

export const EXTREMES = {
  min_thickness: extreme('least', 'The least thickness.', thickness),
  max_thickness: extreme('largest', 'The largest thickness.', thickness),
  max_thinning: extreme('largest', 'The largest loss of thickness, as a positive fraction.', thinning, USUAL.strain),
  max_thickening: extreme(
    'largest',
    'The largest gain of thickness, as a fraction.',
    (result, options) => thinning(result, options).map((value) => -value),
    USUAL.strain,
  ),
  max_plastic_strain: extreme(
    'largest',
    'The largest equivalent plastic strain, at any depth in the sheet.',
    (result) => finalFrame(result).peakPlasticStrain,
    USUAL.strain,
  ),
  fld_margin: extreme(
    'least',
    'The least distance below the forming limit curve, in major true strain; negative is a split.',
    (result, { formingLimit }) => marginField(finalFrame(result), formingLimit),
    USUAL.limit,
  ),
};

// A largest value would always sit on the flange's rim, and be blind to the rest of the part.
export const wrinkling: Measure = {
  description: 'The root mean square over the sheet of the narrowing beyond that of plain tension; 0 for no tendency.',
  parameters: [],
  leastScale: () => 0.02,
  evaluate(result) {
    const { sheet } = result.model;
    const compression = compressionField(finalFrame(result));
    const areas = triangleAreas(sheet);
    const integral = areas.reduce((sum, area, element) => sum + area * compression[element] ** 2, 0);
    return Math.sqrt(integral / areas.reduce((sum, area) => sum + area));
  },
};
