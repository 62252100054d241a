import type { Interval } from '../../../src/maths/intervals.js';
import { legible, share, table } from '../../../src/text/wording.js';
import { choice, keysOf, wholeNumber } from '../../../src/text/yaml-schema.js';
import { polynomialChaos } from '../../methods/influence/chaos.js';
import { factorsOf, type Indices, type Influence } from '../../methods/influence/method.js';
import { morris, sobolIndices } from '../../methods/influence/pick-freeze.js';
import { withMesh, type BaseFindings, type StudyRun, type StudyType } from '../study-type.js';

const METHODS = { sobol: sobolIndices, pce: polynomialChaos, morris };

const shape = {
  method: choice(['auto', ...keysOf(METHODS)])
    .default('auto')
    .describe('How the indices are estimated.'),
  samples: wholeNumber(1)
    .optional()
    .describe(
      'For `pce`, evaluations. For `sobol`, groups of n + 2 evaluations, with n variables. For `morris`, groups of n + 1. Default: `pce` doubles from 64 until the fit is good, up to 200 or the budget. `sobol` 128, `morris` 16; for formulas 16,384 and 256',
    ),
  over: choice(['random', 'design'])
    .optional()
    .describe(
      'Vary the random variables, or the design variables uniformly over their ranges. Default: `random`, if the plan has any',
    ),
};

/** A regression on more points than this would take minutes, and sampling does as well by then. */
const MOST_FITTED = 10_000;

/** Which variables the scatter of each response is owed to. */
export const influenceStudy: StudyType<typeof shape, InfluenceFindings> = {
  shape,
  summarize: summarizeInfluence,
  prepare({ method: asked, samples, max_evaluations: budget, ...settings }, { source, variables, responses, costly }) {
    const over = settings.over ?? (variables.random.length > 0 ? 'random' : 'design');
    if (responses.length === 0) source.report(['responses'], 'an influence study needs a response; add one');
    if (variables[over].length === 0) {
      source.report(
        ['variables'],
        `there is no ${over} variable to vary; give one ${over === 'random' ? 'a distribution' : 'a distribution or a range'}`,
      );
      return undefined;
    }
    const method = asked === 'auto' ? (costly || budget <= MOST_FITTED ? 'pce' : 'sobol') : asked;
    const factors = factorsOf(variables, over);
    const least = METHODS[method].least(factors);
    if (budget < least)
      source.report(['study', 'max_evaluations'], `${method} needs at least ${least} evaluations here; raise it`);
    if (method === 'pce' && (samples ?? 0) > MOST_FITTED) {
      source.report(['study', 'samples'], `pce fits at most ${MOST_FITTED} samples; lower it, or write method: sobol`);
    }
    const { evaluations, run } = METHODS[method].prepare({ factors, responses, costly, samples, budget });
    const study: StudyRun<InfluenceFindings> = {
      method,
      evaluations,
      async run(session) {
        if (factors.factor) {
          session.warn(
            'Some variables are correlated: first includes what a variable shares with others, and total leaves that out.',
          );
        }
        const { status, ...found } = await run(session);
        for (const [name, influences] of Object.entries(found.indices)) {
          if (Object.values(influences).every(({ total }) => total === 0))
            session.warn(`Nothing was seen to change ${name}, so its indices are 0.`);
        }
        return { status, method, over, ...found };
      },
    };
    return withMesh(study, variables, over);
  },
};

export interface InfluenceFindings extends BaseFindings, Indices {
  method: keyof typeof METHODS;
  over: 'random' | 'design';
}

const LISTED_VARIABLES = 15;

const withInterval = (index: number, [low, high]: Interval): string =>
  `${index.toFixed(3)} (${low.toFixed(2)} to ${high.toFixed(2)})`;

export const ranked = (influences: Record<string, Influence>): [string, Influence][] =>
  Object.entries(influences).sort(([, a], [, b]) => b.total - a.total);

function cells({ first, first_interval, total, total_interval, mu_star, sigma }: Influence): string[] {
  const own = first === null ? [legible(mu_star), legible(sigma)] : [withInterval(first, first_interval!)];
  return [...own, withInterval(total, total_interval)];
}

function summarizeInfluence({ method, over, indices, validation }: InfluenceFindings): string[] {
  const heads = method === 'morris' ? ['mu*', 'sigma', 'total'] : ['alone (first)', 'with others (total)'];
  const tables = Object.entries(indices).flatMap(([response, influences]) => {
    const all = ranked(influences);
    const rows = all.slice(0, LISTED_VARIABLES).map(([name, influence]) => [name, ...cells(influence)]);
    const error = validation?.[response].error;
    return [
      '',
      ...table([[response, ...heads], ...rows]),
      ...(all.length > rows.length ? [`  and ${all.length - rows.length} of less influence`] : []),
      ...(error === undefined
        ? []
        : [`  The polynomial leaves ${share(Math.min(error, 1))} of the variance unexplained.`]),
    ];
  });
  return [`Each ${over} variable's share of each response's variance, by ${method}, with 95 % intervals:`, ...tables];
}
