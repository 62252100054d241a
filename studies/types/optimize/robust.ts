import type { z } from 'zod';
import { choice, keysOf, numberBetween, wholeNumber } from '../../../src/text/yaml-schema.js';
import { readGradients, type GRADIENT_SHAPE } from '../../methods/gradients/settings.js';
import { BudgetedEvaluator, type StudyContext } from '../../methods/method.js';
import { traitsOf } from '../../methods/optimize/nominal-problem.js';
import type { Goal } from '../../methods/optimize/problem.js';
import { strategyFor, type StrategySettings } from '../../methods/optimize/strategy.js';
import type { Approach, ScatterProblem } from '../../methods/robust/approach.js';
import { samplesOfCheck } from '../../methods/robust/check.js';
import { decoupledForm } from '../../methods/robust/decoupled-form.js';
import { dualSurfaces } from '../../methods/robust/dual-surfaces.js';
import { jointSurrogate } from '../../methods/robust/joint-surrogate.js';
import { safetyMargins } from '../../methods/robust/margins.js';
import { Sampling } from '../../methods/robust/sampling.js';
import { isMoment, TermGoal } from '../../methods/robust/terms.js';
import { JointSpace } from '../../methods/space.js';
import type { StudyRun } from '../study-type.js';
import type { OptimizeFindings } from './findings.js';
import { NOMINAL_RUNS, RobustRun } from './robust-run.js';

/** The keys of an `optimize` study whose goal has mean, std, pf or beta. */
export const SCATTER_SHAPE = {
  approach: choice(['auto', 'sampling', 'margins', 'dual-surfaces', 'surrogate', 'form'])
    .optional()
    .describe('Under scatter: how the statistics are estimated. Default: `auto`'),
  samples: wholeNumber(4, 1e6)
    .optional()
    .describe(
      'Under scatter: parts for each design, where the approach samples. Default: 16, or 32 for a probability; for formulas 1,024 or 16,384',
    ),
  check_samples: wholeNumber(16, 1e7)
    .optional()
    .describe(
      'Under scatter: parts in the check, for each probability and for all the moments. Default: 96; 20,000 for formulas',
    ),
  beta_tolerance: numberBetween(0, 1)
    .optional()
    .describe('Under scatter: how far the check may show a beta to be below its estimate. Default: 0.1'),
};

type ScatterSettings = z.output<z.ZodObject<typeof SCATTER_SHAPE>>;

export function refuseScatterKeys(settings: ScatterSettings, { source }: StudyContext): void {
  for (const key of keysOf(SCATTER_SHAPE).filter((each) => settings[each] !== undefined)) {
    source.report(['study', key], 'only a goal with mean(), std(), pf() or beta() takes this; remove it');
  }
}

type Settings = ScatterSettings &
  StrategySettings &
  z.output<z.ZodObject<typeof GRADIENT_SHAPE>> & { max_evaluations: number; verify?: unknown };

const APPROACHES = {
  sampling: (scatter) => new Sampling(scatter),
  margins: safetyMargins,
  'dual-surfaces': dualSurfaces,
  surrogate: jointSurrogate,
  form: decoupledForm,
} satisfies Record<string, (scatter: ScatterProblem) => Approach>;

const USUAL = {
  formulas: { samples: 1024, tailSamples: 16_384, check: 20_000, budget: 1e8 },
  model: { samples: 16, tailSamples: 32, check: 96, budget: 2000 },
};
/** With a smaller budget, even formulas are treated as expensive. */
const AMPLE = 2000;
const MOST_LEARNED_VARIABLES = 20;
/** Designs in one search on a surrogate. */
const LEARNED_DESIGNS = 500;
const LEAST_BUDGET = 30;

function chooseApproach(
  { terms }: TermGoal,
  { costly, variables }: StudyContext,
  budget: number,
): keyof typeof APPROACHES {
  const sampled = terms.some(isMoment);
  const isExpensive = costly || budget < (sampled ? 100 * AMPLE : AMPLE);
  if (isExpensive && variables.design.length + variables.random.length <= MOST_LEARNED_VARIABLES) return 'surrogate';
  return terms.some(({ kind }) => kind === 'beta') ? 'form' : isExpensive ? 'dual-surfaces' : 'sampling';
}

/** Robust and reliability-based design: an `optimize` study whose goal has mean, std, pf or beta. */
export function prepareRobust(written: Goal, settings: Settings, context: StudyContext): StudyRun<OptimizeFindings> {
  const { source, variables, costly } = context;
  const goal = new TermGoal(written, context);
  const { terms } = goal;
  const usual = costly ? USUAL.model : USUAL.formulas;
  const budget = settings.max_evaluations < Infinity ? settings.max_evaluations : usual.budget;
  const name =
    !settings.approach || settings.approach === 'auto' ? chooseApproach(goal, context, budget) : settings.approach;
  if (settings.verify !== undefined)
    source.report(['study', 'verify'], 'a goal with statistics is checked by sampling; remove this key');
  if (budget < LEAST_BUDGET)
    source.report(['study', 'max_evaluations'], `a goal with statistics needs at least ${LEAST_BUDGET}; raise it`);
  if (name === 'margins' && terms.some(({ kind }) => kind === 'std')) {
    source.warn(
      ['study', 'approach'],
      'margins take std() as the same at every design, so they cannot seek a smaller one',
    );
  }

  const learned = name === 'surrogate' || name === 'dual-surfaces';
  const noisy = costly && !learned;
  const gradients = readGradients(settings, context);
  const traits = { ...traitsOf(written, gradients), costly: noisy, slopeCost: 2 * variables.design.length };
  const method = settings.method === 'auto' ? (noisy ? 'cobyla' : 'slsqp') : settings.method;
  const designs = learned
    ? LEARNED_DESIGNS * (settings.starts ?? 1) * Math.ceil(variables.design.length / 2)
    : Infinity;
  const tolerance = settings.tolerance ?? (learned ? 1e-4 : noisy ? undefined : 1e-6);
  const strategy = strategyFor(
    { ...settings, tolerance },
    { name: method, smooth: !noisy, traits, budget: designs },
    source,
  );

  const tails = name !== 'form' && terms.some(({ kind }) => kind === 'beta');
  const samples =
    settings.samples ?? Math.min(tails ? usual.tailSamples : usual.samples, Math.max(Math.floor(budget / 200), 8));
  const size = settings.check_samples ?? usual.check;
  const reserve = Math.min(
    samplesOfCheck(terms) * (costly ? size : 3 * size) + 1,
    Math.floor((budget - NOMINAL_RUNS) / 2),
  );
  const check = { size, reserve, betaTolerance: settings.beta_tolerance ?? 0.1 };
  return {
    method,
    evaluations: { count: budget, exact: false },
    async run(session) {
      const [space, evaluator] = [new JointSpace(variables), new BudgetedEvaluator(session.evaluator, budget)];
      const scatter = { terms, space, evaluator, generator: session.generator, costly, gradients, samples };
      const approach = { name, make: APPROACHES[name] };
      const robust = new RobustRun({ goal, context, scatter, approach, traits, strategy, check });
      return { method, ...(await robust.run(session)) };
    },
  };
}
