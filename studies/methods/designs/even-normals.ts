import { normalQuantiles } from '../../../src/maths/normal-quantile.js';
import type { PointStream } from './design.js';
import type { Generator } from './generator.js';
import { randomDesign } from './random.js';
import { MAX_SOBOL_DIMENSION, sobol } from './sobol.js';

/** Standard normal columns that are as even as the dimension allows. More of them keep the earlier ones. */
export function evenNormals(dimension: number, generator: Generator): PointStream {
  const unit = (dimension <= MAX_SOBOL_DIMENSION ? sobol : randomDesign).points(dimension, Infinity, generator);
  return (count) => unit(count).map(normalQuantiles);
}
