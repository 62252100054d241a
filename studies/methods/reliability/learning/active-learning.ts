// Active learning on kriging, after AK-MCS (Echard, Gayton and Lemaire, 2011). pf is sampled on the surrogate, and each
// batch is chosen among the points whose sign of g is likeliest to be wrong. It stops when the surrogate's own error is
// within the target, and a batch of fresh runs leaves pf inside its interval. It suits up to about 20 variables, and
// can miss a small island of failure or a jump in g.
import { clamp, type Vector } from '../../../../src/maths/dense.js';
import { Z95, type Interval } from '../../../../src/maths/intervals.js';
import { legible } from '../../../../src/text/wording.js';
import { firstCount, firstPoints } from '../../designs/initial-designs.js';
import { unexploredPoints } from '../../designs/normal-points.js';
import { learnUntilDone } from '../../surrogates/learning-loop.js';
import { limitStateMethod, outOfBudget, type Analysis } from '../analysis.js';
import { betaOf, type ConvergencePoint, type Estimate } from '../method.js';
import type { Proposal } from '../sampling/importance-sampling.js';
import { activeDirections } from './active-directions.js';
import { Assessment, predictorOf, proposalOn } from './assessment.js';
import { FLAT_AT_LIMIT, MarginSurrogate, viewsIn } from './margin-surrogate.js';

const SAMPLES = { round: 3000, further: 10_000, atUsualCov: 200_000, most: 2e6 };
/** Of the target, for the sampling error. The surrogate gets 0.9, and their squares sum to under 1. */
const SAMPLING_SHARE = 0.3;
const CANDIDATES = 160;
const LEAST_TEST = 8;
/** A few directions need no more first runs than a few variables do. */
const FIRST_WHEN_GUIDED = firstCount(1);
/** As a beta. */
const FARTHEST_TEST = 6;
const LEARNING_COV = 0.05;
/** Below this, the digits of a probability are of no use. */
const NEGLIGIBLE = 1e-15;
/** Noise is taken as normal, which nothing checks in the tails. This share of its effect counts as a standard error. */
const NOISE_UNCERTAINTY = 0.2;
const MOST_NOISE_EFFECT = Math.log(2.5);

/** The errors of sampling, of the surrogate and of its noise, taken as independent. */
function intervalOf({ count, bounds, noiseEffect }: Assessment): Interval {
  const { pf, cov } = count;
  if (pf === 0) return [0, Math.max(bounds[1], NEGLIGIBLE)];
  const factor = (bound: number): number =>
    Math.exp(Math.hypot(Math.log(bound / pf), Z95 * cov, Z95 * NOISE_UNCERTAINTY * noiseEffect));
  return [pf / factor(bounds[0]), Math.min(Math.max(pf * factor(bounds[1]), bounds[1]), 1)];
}

export class ActiveLearner {
  private surrogate!: MarginSurrogate;
  private readonly convergence: ConvergencePoint[] = [];
  private readonly targetCov: number;
  private latest?: Assessment;
  /** The interval that the last batch was run to test, if it was a test. */
  private underTest?: Interval;
  private tested = 0;
  private passed = false;

  /** `testSize` is how many fresh runs must leave the estimate standing. */
  constructor(
    private readonly analysis: Analysis,
    private readonly testSize = LEAST_TEST,
  ) {
    this.targetCov = analysis.targetCov ?? LEARNING_COV;
  }

  /** Where the surrogate expects failure. */
  get proposal(): Proposal | undefined {
    return this.latest?.proposal;
  }

  async run(): Promise<Estimate> {
    const { state, generator, guide } = this.analysis;
    const directions =
      guide && state.remaining >= 2 * FIRST_WHEN_GUIDED ? await activeDirections(guide, state, generator) : [];
    this.surrogate = new MarginSurrogate(state.tree, viewsIn(state.space), directions);
    const isGuided = directions.length > 0 && directions.every(({ length }) => length > 0);
    await learnUntilDone({
      surrogate: this.surrogate,
      remaining: () => state.remaining,
      initialDesign: () =>
        firstPoints(state.dimension, Math.min(state.remaining, isGuided ? FIRST_WHEN_GUIDED : Infinity), generator),
      nextPoints: () => this.nextPoints(),
      evaluate: (points) => {
        state.evaluator.expect(state.used + Math.min(points.length + this.testSize, state.remaining));
        return state.evaluate(points);
      },
    });
    const { latest } = this;
    if (latest && !this.surrogate.isFlatAtLimit) return this.conclude(latest);
    if (latest) this.analysis.warn(FLAT_AT_LIMIT);
    const status = latest ? 'not_converged' : outOfBudget(this.analysis, 'with too few answers to learn from');
    return { status, pf: latest?.count.pf ?? 1, interval: [0, 1], pf_excluding_failed: latest?.pfExcludingFailed ?? 1 };
  }

  private async nextPoints(): Promise<Vector[]> {
    const { state, generator } = this.analysis;
    const predictor = predictorOf(this.surrogate, state.dimension);
    const latest = new Assessment(predictor, await proposalOn(predictor, generator), generator).sample(SAMPLES.round);
    const [{ pf }, interval, { underTest }] = [latest.count, intervalOf(latest), this];
    this.latest = latest;
    this.convergence.push({ evaluations: state.used, pf, interval });
    const sure = latest.surrogateCov <= 0.9 * this.targetCov || latest.bounds[1] < NEGLIGIBLE;
    this.passed = sure && underTest !== undefined && underTest[0] <= pf && pf <= underTest[1];
    if (this.passed || this.surrogate.isFlatAtLimit || state.remaining === 0) return [];
    this.underTest = sure ? interval : undefined;
    return sure ? this.testPoints(latest) : this.informative(latest, this.batchSize());
  }

  /** It grows with the data, as each run then tells less. It never depends on the jobs. */
  private batchSize(): number {
    const { batch, state } = this.analysis;
    return batch ?? 2 * Math.round(Math.max(2, this.surrogate.trials.length / 14, state.dimension / 4));
  }

  private informative(assessment: Assessment, count: number): Vector[] {
    const candidates = assessment.candidates(clamp(4 * count, CANDIDATES, SAMPLES.round));
    return this.surrogate.mostInformative(candidates, count);
  }

  /** Half where a region of failure could still hide, and half on the limit state. */
  private testPoints(assessment: Assessment): Vector[] {
    const { state, generator } = this.analysis;
    this.tested = Math.min(Math.max(this.testSize, this.batchSize()), state.remaining);
    const beta = assessment.count.pf > 0 ? clamp(betaOf(assessment.proposal.pf) ?? 0, 0, FARTHEST_TEST) : FARTHEST_TEST;
    const radius = Math.sqrt(beta ** 2 + Math.max(9, state.dimension));
    const earlier = this.surrogate.trials.map(({ u }) => u);
    const far = unexploredPoints(Math.ceil(this.tested / 2), radius, earlier, generator);
    return [...far, ...this.informative(assessment, this.tested - far.length)];
  }

  private conclude(assessment: Assessment): Estimate {
    const [{ count, noiseEffect }, { passed }] = [assessment, this];
    const most = Math.min(SAMPLES.atUsualCov * (LEARNING_COV / this.targetCov) ** 2, SAMPLES.most);
    while (passed && count.pf > 0 && !count.reached(SAMPLING_SHARE * this.targetCov) && count.count < most) {
      assessment.sample(SAMPLES.further);
    }
    const { pf } = count;
    const interval = intervalOf(assessment);
    this.convergence.splice(-1, 1, { evaluations: this.analysis.state.used, pf, interval });
    return {
      status: this.statusOf(assessment),
      pf,
      cov:
        pf > 0 ? Math.hypot(count.cov, assessment.surrogateCov, NOISE_UNCERTAINTY * Math.min(noiseEffect, 10)) : null,
      interval,
      pf_excluding_failed: assessment.pfExcludingFailed,
      surrogate: { interval: assessment.bounds, noise: this.surrogate.noise, checked_points: passed ? this.tested : 0 },
      convergence: this.convergence,
    };
  }

  private statusOf({ count, noiseEffect, surrogateCov }: Assessment): string {
    const { analysis, targetCov, passed } = this;
    if (!passed) {
      const aim =
        surrogateCov <= targetCov ? 'before the surrogate had passed its test' : `short of a cov of ${targetCov}`;
      return outOfBudget(analysis, aim);
    }
    if (count.pf < NEGLIGIBLE)
      analysis.warn(
        'The surrogate finds no failure within reach. Only its own estimate of its error backs the interval.',
      );
    else if (noiseEffect > MOST_NOISE_EFFECT) {
      analysis.warn(
        `Scatter that the surrogate cannot explain changes pf by a factor of ${legible(Math.exp(noiseEffect), 2)}; use a sampling method.`,
      );
    } else if (!count.reached(targetCov))
      analysis.warn(`Sampling on the surrogate fell short of a cov of ${targetCov}; use subset.`);
    else return 'converged';
    return 'not_converged';
  }
}

export const learningCap = (dimension: number): number => Math.max(400, 2 * firstCount(dimension));

export const activeLearning = limitStateMethod({
  cap: ({ space }) => learningCap(space.dimension),
  least: () => 6,
  guided: true,
  defaultCov: LEARNING_COV,
  run: (analysis) => new ActiveLearner(analysis).run(),
});
