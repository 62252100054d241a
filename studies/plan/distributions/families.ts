import { beta } from './beta.js';
import type { Family } from './distribution.js';
import { exponential } from './exponential.js';
import { gamma } from './gamma.js';
import { gumbel } from './gumbel.js';
import { lognormal } from './lognormal.js';
import { normal } from './normal.js';
import { truncatable } from './truncated.js';
import { uniform } from './uniform.js';
import { weibull } from './weibull.js';

export const FAMILIES = {
  normal: truncatable(normal),
  lognormal: truncatable(lognormal),
  gumbel: truncatable(gumbel),
  weibull: truncatable(weibull),
  exponential: truncatable(exponential),
  gamma: truncatable(gamma),
  uniform,
  beta,
} satisfies Record<string, Family>;
