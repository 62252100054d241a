import { choice, keysOf, numberBetween, wholeNumber } from '../../../src/text/yaml-schema.js';
import { GRADIENT_SHAPE, readGradients } from '../../methods/gradients/settings.js';
import { form, importance, meanValue, sorm } from '../../methods/reliability/approximation/form.js';
import { latinHypercubeSampling, monteCarlo } from '../../methods/reliability/direct-sampling.js';
import { activeLearning } from '../../methods/reliability/learning/active-learning.js';
import { multiFidelity } from '../../methods/reliability/learning/multi-fidelity.js';
import { betaOf, type Estimate, type ReliabilityMethod } from '../../methods/reliability/method.js';
import { modesOf } from '../../methods/reliability/modes.js';
import { adaptiveImportance } from '../../methods/reliability/sampling/importance-sampling.js';
import { subset } from '../../methods/reliability/sampling/subset.js';
import type { Expression } from '../../plan/formulas/expression.js';
import { marginOf } from '../../plan/formulas/margin.js';
import { secondModelSchema } from '../../plan/schema.js';
import { nominalPoint, RandomSpace } from '../../plan/variables/variables.js';
import { randomSteps } from '../../running/mesh/steps.js';
import { failureOnConvergedMesh, MeshedCriterion } from '../mesh-probability.js';
import { FAILURE_KEY, type BaseFindings, type Session, type StudyType } from '../study-type.js';
import { auto } from './auto.js';
import { summarizeReliability, type ReliabilityFindings } from './findings.js';

const METHODS = {
  auto,
  'monte-carlo': monteCarlo,
  lhs: latinHypercubeSampling,
  'mean-value': meanValue,
  form,
  sorm,
  importance,
  'adaptive-importance': adaptiveImportance,
  subset,
  'active-learning': activeLearning,
  'multi-fidelity': multiFidelity,
} satisfies Record<string, ReliabilityMethod>;

const shape = {
  failure: FAILURE_KEY,
  method: choice(keysOf(METHODS)).default('auto').describe('How the probability is estimated.'),
  samples: wholeNumber(1)
    .optional()
    .describe(
      'How many parts to draw; with `target_cov`, the most. For `subset`, those of one level. For `multi-fidelity`, the cheap runs.',
    ),
  target_cov: numberBetween(0, 1)
    .optional()
    .describe(
      'Stop when the standard error is this share of `pf`. Default: 0.05; 0.1 where a named method samples a model',
    ),
  batch: wholeNumber(1, 500)
    .optional()
    .describe(
      'Runs in a round of `active-learning`. Set it to your number of jobs. It changes the result, which `--jobs` never does. Default: 4, growing with the runs and the variables',
    ),
  cheap_model: secondModelSchema('cheap_model: flow').describe('For `multi-fidelity`. Default: `flow`'),
  ...GRADIENT_SHAPE,
};

const WITH_GRADIENTS = ['auto', 'mean-value', 'form', 'sorm', 'importance'];
const TAKEN_BY = {
  batch: ['auto', 'active-learning'],
  cheap_model: ['multi-fidelity'],
  gradients: [...WITH_GRADIENTS, 'active-learning'],
  gradient_step: WITH_GRADIENTS,
};

const MOST_IN_A_LEVEL = 1e7;

/** How often a part fails. */
export const reliabilityStudy: StudyType<typeof shape, ReliabilityFindings> = {
  shape,
  summarize: summarizeReliability,
  takesGuide: true,
  prepare(settings, context) {
    const { variables, quantities, source } = context;
    const toMargin = (criterion: Expression): Expression => marginOf(criterion, quantities.formulas);
    const criterion = quantities.read(settings.failure, ['study', 'failure'], toMargin);
    if (variables.random.length === 0) {
      source.report(['variables'], 'a reliability study needs scatter; give at least one variable a distribution');
    }
    for (const [key, methods] of Object.entries(TAKEN_BY)) {
      if (settings[key as keyof typeof TAKEN_BY] === undefined || methods.includes(settings.method)) continue;
      source.warn(['study', key], `${settings.method} makes no use of this; it is for ${methods.join(', ')}`);
    }
    if (settings.method === 'subset' && Math.min(settings.samples ?? 0, settings.max_evaluations) > MOST_IN_A_LEVEL) {
      source.report(['study', 'samples'], `subset holds a level in memory; write at most ${MOST_IN_A_LEVEL}`);
    }
    if (!criterion) return undefined;
    const space = new RandomSpace(variables);
    const prepared = METHODS[settings.method]({
      ...context,
      space,
      criterion,
      gradients: () => readGradients(settings, context),
      mayUseGuide: settings.gradients !== 'fdm',
      batch: settings.batch,
      cheapModel: settings.cheap_model,
      samples: settings.samples,
      targetCov: settings.target_cov,
      budget: settings.max_evaluations,
    });
    const { run, method = settings.method } = prepared;
    async function estimate(session: Session): Promise<Estimate & BaseFindings> {
      const { mesh } = session;
      if (!mesh) return run(session);
      const meshed = new MeshedCriterion(modesOf(toMargin(criterion!), quantities.formulas), space);
      const point = nominalPoint(variables);
      const [found, error] = await mesh.withEstimate(() => run(session), point, randomSteps(variables, point), {
        decidingPoints: meshed.decidingPoints(),
      });
      const converged = failureOnConvergedMesh(mesh, error, meshed, found);
      const interval = mesh.mode === 'auto' && found.interval ? (converged.interval ?? found.interval) : found.interval;
      return { ...found, interval, mesh: converged };
    }
    return {
      ...prepared,
      method,
      async run(session) {
        const { status, pf, ...rest } = await estimate(session);
        const { interval } = rest;
        if (pf === 0 && interval)
          session.warn('No sample failed, which does not make pf 0: read the upper end of its interval.');
        const beta_interval = interval?.toReversed().map(betaOf) as ReliabilityFindings['beta_interval'];
        const failure = `${settings.failure}`.trim();
        return { status, method, failure, pf, beta: betaOf(pf), beta_interval, ...rest };
      },
    };
  },
};
