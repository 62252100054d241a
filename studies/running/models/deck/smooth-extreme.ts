import { largest } from '../../../../src/results/fields.js';
import type { Extreme } from '../../../../src/results/measures/measure.js';

/** Elements within about this many standard deviations of the field from its extreme have a share in the aggregate. */
const WIDTH = 1 / 30;

/** Kreisselmeier and Steinhauser's aggregate. It lies a little beyond the extreme, and has no kinks. */
export function smoothExtreme(field: Float64Array, sense: Extreme['sense']): number {
  const sign = sense === 'largest' ? 1 : -1;
  const values = field.map((value) => sign * value).filter(Number.isFinite);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const width = WIDTH * Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  const peak = largest(values);
  if (width === 0) return sign * peak;
  return sign * (peak + width * Math.log(values.reduce((sum, value) => sum + Math.exp((value - peak) / width), 0)));
}
