import { centralComposite } from './central-composite.js';
import type { Design } from './design.js';
import { factorial } from './factorial.js';
import { optimizedLatinHypercube } from './latin-hypercube.js';
import { randomDesign } from './random.js';
import { sobol } from './sobol.js';

export const DESIGNS = {
  random: randomDesign,
  lhs: optimizedLatinHypercube,
  sobol,
  factorial,
  'central-composite': centralComposite,
} satisfies Record<string, Design>;
