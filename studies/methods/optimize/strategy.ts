// The optimizers: which one runs, with what budget, and what follows it.
import type { z } from 'zod';
import type { Generator } from '../../../src/maths/generator.js';
import { choice, flag, keysOf, numberBetween, wholeNumber } from '../../../src/text/yaml-schema.js';
import type { YamlSource } from '../../../src/text/yaml-source.js';
import type { Coordinates } from '../space.js';
import { annealing } from './annealing.js';
import { bayesian } from './bayesian.js';
import { differentialEvolution } from './differential-evolution.js';
import { localSearch, searchFromStarts, type Ending } from './local-search.js';
import type { GlobalMethod, LocalMethod } from './method.js';
import { bobyqa, cobyla, mma, nelderMead } from './nlopt-methods.js';
import { hasValues, type Traits } from './problem.js';
import { randomSearch } from './random-search.js';
import { withinBudget, type Search } from './search.js';
import { slsqp } from './slsqp.js';
import { trustRegion } from './trust-region.js';

export const METHODS = {
  'trust-region': trustRegion,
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

export const STRATEGY_SHAPE = {
  method: choice(['auto', ...keysOf(METHODS)])
    .default('auto')
    .describe('The optimizer.'),
  starts: wholeNumber(1, 1000)
    .optional()
    .describe('Local searches: from the initial design, and from others spread over the ranges. Default: 1'),
  tolerance: numberBetween(0, 0.5)
    .optional()
    .describe('A local search ends at steps shorter than this share of each range. Default: 1e-3; 1e-7 for formulas'),
  batch: wholeNumber(1, 1000)
    .optional()
    .describe(
      'Designs that a global method evaluates at a time. Raise it to use many jobs. Default: by method and budget',
    ),
  polish: flag
    .optional()
    .describe(
      'Whether a local search follows a global one, with up to a quarter of the budget. Default: with equalities, or 30 evaluations a variable',
    ),
};

export type StrategySettings = z.output<z.ZodObject<typeof STRATEGY_SHAPE>>;

/**
 * Besides a local search's endings: a global method has done its work, or the budget ended a local one. A trust region
 * on a model ends where the trend has levelled, or misled by its slopes.
 */
export type Outcome = Ending | 'explored' | 'budget' | 'levelled' | 'misled';

export interface Strategy {
  /** How many designs' worth of evaluations it may take. */
  budget: number;
  /** The same, for one step of `resume`. */
  stepCost: number;
  /** See `LocalMethod`. */
  isModelBased: boolean;
  run(search: Search, generator: Generator): Promise<Outcome>;
  /** A local search from a design that `run` found, after the problem has changed a little. */
  resume(search: Search, from: Coordinates, generator: Generator): Promise<Outcome>;
}

interface StrategyNeeds {
  name: MethodName;
  traits: Traits;
  /** Whether gradients can guide the local search that follows a global method. */
  smooth: boolean;
  /** In designs. Infinite where the plan sets none. */
  budget: number;
}

const TOLERANCES = { formulas: 1e-7, model: 1e-3 };
/** A local method's default budget, in steps. */
const STEPS = { formulas: 10_000, model: 60 };
/** Where formulas end outside the constraints, the start may be to blame, and others are cheap. */
const RESCUE_STARTS = 8;
const POLISH = { share: 0.25, steps: 50 };
/** Below this many designs for each variable, a surrogate makes better use of them than a polish. */
const POLISH_FROM = 30;

/** Reports the keys that the method would ignore. */
export function strategyFor(settings: StrategySettings, needs: StrategyNeeds, source: YamlSource): Strategy {
  const method = METHODS[needs.name];
  const isLocal = 'descend' in method;
  for (const key of isLocal ? (['batch', 'polish'] as const) : (['starts'] as const)) {
    if (settings[key] === undefined) continue;
    const problem = `only the ${isLocal ? 'global' : 'local'} methods take this, and ${needs.name} is not one`;
    source.report(['study', key], `${problem}; remove it`);
  }
  const { start, costly, slopeCost, equalities } = needs.traits;
  const cost = costly ? 'model' : 'formulas';
  const { tolerance = TOLERANCES[cost], batch, starts = 1 } = settings;
  const polisher = needs.smooth ? slsqp : costly || equalities.length > 0 ? cobyla : nelderMead;
  const local = isLocal ? method : polisher;
  const stepCost = local.usesGradients ? 1 + slopeCost : 1 + start.length / 2;
  const usual = isLocal
    ? Math.ceil(starts * stepCost * STEPS[cost])
    : Math.max(2, start.length) * method.budgetPerVariable[cost];
  const budget = Number.isFinite(needs.budget) ? needs.budget : usual;

  const resume: Strategy['resume'] = async (search, from, generator) =>
    (await withinBudget(localSearch(search, from, local, { tolerance, generator }))) ?? 'budget';

  async function descend(search: Search, generator: Generator): Promise<Outcome> {
    const from = (count: number): Promise<Ending | undefined> =>
      withinBudget(searchFromStarts(search, count, local, { tolerance, generator }));
    const ending = await from(starts);
    const retry = ending && !costly && !search.ranking.isFeasible(search.ranking.best(search.trials));
    return (retry ? await from(RESCUE_STARTS) : ending) ?? 'budget';
  }

  async function explore(global: GlobalMethod, search: Search, generator: Generator): Promise<Outcome> {
    const { polish = equalities.includes(true) || budget >= POLISH_FROM * start.length } = settings;
    const most = costly ? POLISH.steps * (1 + slopeCost) : Infinity;
    const reserve = polish ? Math.floor(Math.min(POLISH.share * budget, most)) : 0;
    await withinBudget(global.explore(search, budget - reserve, { batch, generator }));
    const leader = search.ranking.leader(search.trials);
    if (!polish || !hasValues(leader)) return 'explored';
    return (await resume(search, leader.at, generator)) === 'converged' ? 'converged' : 'explored';
  }

  return {
    budget,
    stepCost,
    isModelBased: local.isModelBased ?? false,
    resume,
    run: isLocal ? descend : (...args) => explore(method, ...args),
  };
}
