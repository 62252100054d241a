import { annealing } from './annealing.js';
import { bayesian } from './bayesian.js';
import { differentialEvolution } from './differential-evolution.js';
import type { GlobalMethod, LocalMethod } from './method.js';
import { bobyqa, cobyla, mma, nelderMead } from './nlopt-methods.js';
import { randomSearch } from './random-search.js';
import { slsqp } from './slsqp.js';

export const METHODS = {
  slsqp,
  mma,
  cobyla,
  bobyqa,
  'nelder-mead': nelderMead,
  'random-search': randomSearch,
  annealing,
  'differential-evolution': differentialEvolution,
  bayesian,
} satisfies Record<string, LocalMethod | GlobalMethod>;

export type MethodName = keyof typeof METHODS;
