// Sobol' indices from a sparse polynomial chaos of each response (Sudret, 2008). Its terms are orthonormal, so a
// variable's share of the variance is the sum of the squared coefficients of its terms, over that of all but the
// constant. It needs smooth responses. Without `samples`, the sample doubles until the fit is good.
import { RunError } from '../../../src/errors.js';
import { transposed, type Vector } from '../../../src/maths/dense.js';
import type { Generator } from '../../../src/maths/generator.js';
import { Z95, type Interval } from '../../../src/maths/intervals.js';
import { share } from '../../../src/text/wording.js';
import type { Points } from '../../plan/evaluator.js';
import { evenNormals } from '../designs/normal-points.js';
import { byName } from '../method.js';
import { fitChaos, type Chaos } from '../surrogates/polynomial-chaos.js';
import { asShare, type Factors, type Influence, type InfluenceMethod } from './method.js';
import { samplePairs } from './pick-freeze.js';

const LEAST_POINTS = 10;
const USUAL_MOST = 200;
/** Validation errors: that at which more runs are a waste, and that beyond which the indices are not to be trusted. */
const ERROR = { enough: { formulas: 1e-4, model: 0.01 }, poor: 0.1 };
/** A polynomial with this many times the sample's variance has taken much of it from the far tails. */
const MOST_SPREAD = 1.3;
const EXACT = 1e-10;
const PAIRS_ON_CHAOS = 8192;

const pointsOf = ({ values }: Points, { names }: Factors): Vector[] =>
  transposed(names.map((name) => values.get(name)!));

/** Cross-validation tests a polynomial only where there are points. */
const restsOnTails = ({ spread, error }: Chaos, { factor }: Factors): boolean =>
  !factor && spread > MOST_SPREAD && error > EXACT;

/** By the error of the coefficients, the variance that the polynomial leaves to no one, and that which it guesses. */
function widened(index: number, [low, high]: Interval, chaos: Chaos, factors: Factors): Interval {
  const { error, degreesOfFreedom, spread } = chaos;
  const guessed = restsOnTails(chaos, factors) ? Math.log(spread) : 0;
  const halfWidth =
    2 * Z95 * Math.sqrt((index * (1 - index) * error) / degreesOfFreedom) + error + 2 * index * (1 - index) * guessed;
  return [asShare(low - halfWidth), asShare(high + halfWidth)];
}

/** From the coefficients. With correlations the terms are not orthogonal, and the polynomial is sampled. */
async function influencesOf(chaos: Chaos, factors: Factors, generator: Generator): Promise<Influence[]> {
  const evaluate = async (points: Points): Promise<Vector[]> => [chaos.values(pointsOf(points, factors))];
  const sampled =
    factors.factor && (await samplePairs({ factors, pairs: PAIRS_ON_CHAOS, firstOrder: true, generator, evaluate }));
  return factors.names.map((_, axis) => {
    const found = sampled?.effects[0][axis].sobol;
    const [first, total] = found ? [found.first!, found.total] : chaos.shares(axis).map(asShare);
    return {
      first,
      total,
      first_interval: widened(first, found?.first_interval ?? [first, first], chaos, factors),
      total_interval: widened(total, found?.total_interval ?? [total, total], chaos, factors),
    };
  });
}

export const polynomialChaos: InfluenceMethod = {
  least: () => LEAST_POINTS,
  prepare({ factors, responses, costly, samples, budget }) {
    const dimension = factors.names.length;
    const usual = budget < Infinity ? Math.min(budget, 2000) : Math.max(USUAL_MOST, 5 * dimension);
    const wanted = samples === undefined ? usual : Math.max(samples, LEAST_POINTS);
    const most = Math.min(wanted, budget);
    const enough = costly ? ERROR.enough.model : ERROR.enough.formulas;
    return {
      evaluations: { count: most, exact: samples !== undefined },
      async run({ evaluator, generator, warn }) {
        const next = evenNormals(dimension, generator);
        const [points, values]: [Vector[], number[][]] = [[], responses.map(() => [])];
        let [drawn, fits]: [number, Chaos[]] = [0, []];
        do {
          const size = Math.min(samples === undefined ? drawn || Math.max(64, 2 * dimension) : most, most - drawn);
          const batch = await evaluator.evaluate(factors.points(next(size)));
          drawn += size;
          pointsOf(batch, factors).forEach((point, row) => {
            if (batch.failures.has(row)) return;
            points.push(point);
            responses.forEach((name, k) => values[k].push(batch.values.get(name)![row]));
          });
          if (points.length < LEAST_POINTS / 2)
            throw new RunError('Too few evaluations gave an answer to fit a polynomial.');
          fits = values.map((each) => fitChaos(factors.distributions, points, each));
        } while (drawn < most && fits.some(({ error }) => error > enough));

        if (points.length < drawn)
          warn(
            'The polynomials are fitted to the evaluations that gave an answer, and carried on to where they failed.',
          );
        if (most < wanted) warn(`max_evaluations allowed ${most} of ${wanted} samples.`);
        const poor = [...fits.keys()].filter((k) => fits[k].error > ERROR.poor);
        for (const k of poor) {
          warn(
            `The polynomial leaves ${share(asShare(fits[k].error))} of the variance of ${responses[k]} unexplained; raise samples, or use method: sobol.`,
          );
        }
        for (const name of responses.filter((_, k) => restsOnTails(fits[k], factors))) {
          warn(
            `Much of the variance of ${name} lies in tails that no sample reached, so its indices are rough; try its logarithm.`,
          );
        }
        const influences: Influence[][] = [];
        for (const chaos of fits) influences.push(await influencesOf(chaos, factors, generator));
        return {
          status: most < wanted ? 'max_evaluations' : poor.length ? 'not_converged' : 'completed',
          samples: drawn,
          indices: byName(responses, (_, k) => byName(factors.names, (__, axis) => influences[k][axis])),
          validation: byName(responses, (_, k) => ({
            error: fits[k].error,
            degree: fits[k].degree,
            terms: fits[k].terms,
          })),
        };
      },
    };
  },
};
