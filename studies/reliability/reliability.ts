import { normalQuantile } from '../distributions/normal-quantile.js';
import type { Expression } from '../formulas/expression.js';
import { marginOf } from '../formulas/margin.js';
import { choice, formulaText, keysOf, numberBetween, wholeNumber } from '../plan/schema.js';
import type { StudyType } from '../study-type.js';
import { RandomSpace } from '../variables/spaces.js';
import { latinHypercubeSampling, monteCarlo } from './direct-sampling.js';
import type { Estimate, ReliabilityMethod } from './method.js';
import { summarizeReliability } from './summary.js';

const METHODS = {
  'monte-carlo': monteCarlo,
  lhs: latinHypercubeSampling,
} satisfies Record<string, ReliabilityMethod>;

const shape = {
  failure: formulaText('a comparison that is true for a bad part, such as thinning >= 0.2'),
  method: choice(['auto', ...keysOf(METHODS)]).default('auto'),
  samples: wholeNumber(1).optional(),
  target_cov: numberBetween(0, 1).optional(),
};

export interface ReliabilityFindings extends Estimate {
  method: keyof typeof METHODS;
  /** The criterion, as written. */
  failure: string;
  /** The reliability index. Null where it is infinite, at a `pf` of 0 or 1: read `beta_interval` then. */
  beta: number | null;
  beta_interval?: [number | null, number | null];
}

function betaOf(pf: number): number | null {
  return pf > 0 && pf < 1 ? 0 - normalQuantile(pf) : null;
}

/** How often a part fails. */
export const reliabilityStudy: StudyType<typeof shape, ReliabilityFindings> = {
  shape,
  summarize: summarizeReliability,
  prepare(settings, context) {
    const { variables, quantities, source } = context;
    const toMargin = (criterion: Expression): Expression => marginOf(criterion, quantities.formulas);
    const criterion = quantities.read(settings.failure, ['study', 'failure'], toMargin);
    if (variables.random.length === 0) {
      source.report(['variables'], 'a reliability study needs scatter; give at least one variable a distribution');
    }
    if (!criterion) return undefined;
    const method = settings.method === 'auto' ? 'monte-carlo' : settings.method;
    const { evaluations, run } = METHODS[method]({
      ...context,
      space: new RandomSpace(variables),
      criterion,
      margin: toMargin(criterion),
      samples: settings.samples,
      targetCov: settings.target_cov,
      budget: settings.max_evaluations,
    });
    return {
      method,
      evaluations,
      async run(session) {
        const { status, pf, ...rest } = await run(session);
        const { interval } = rest;
        if (pf === 0) session.warn('No sample failed, which does not make pf 0: read the upper end of its interval.');
        const beta_interval: ReliabilityFindings['beta_interval'] = interval && [
          betaOf(interval[1]),
          betaOf(interval[0]),
        ];
        return { status, method, failure: `${settings.failure}`.trim(), pf, beta: betaOf(pf), beta_interval, ...rest };
      },
    };
  },
};
