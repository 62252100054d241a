import { triangleAreas } from '../../mesh/triangle-mesh.js';
import { compressionField } from '../compression.js';
import { finalFrame } from '../result.js';
import { principalStrains } from '../strains.js';
import type { Measure } from './measure.js';

// A largest value would always sit on the flange's rim, and be blind to the rest of the part.
export const wrinkling: Measure = {
  description: 'The root mean square over the sheet of the narrowing beyond that of plain tension; 0 for no tendency.',
  parameters: [],
  leastScale: () => 0.02,
  evaluate(result) {
    const { sheet } = result.model;
    const compression = compressionField(result, principalStrains(finalFrame(result)));
    const areas = triangleAreas(sheet);
    const integral = areas.reduce((sum, area, element) => sum + area * compression[element] ** 2, 0);
    return Math.sqrt(integral / areas.reduce((sum, area) => sum + area));
  },
};
