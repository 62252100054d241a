// Subset simulation (Au and Beck, 2001): pf is the product of P[g < t(i+1) | g < t(i)] over falling thresholds t, each
// chosen to make its factor a tenth. Markov chains fill a level by proposing rho u + sigma z, with z standard normal
// and rho^2 + sigma^2 = 1, and adapt sigma (Papaioannou and others, 2015). It needs no gradient, but takes thousands of
// evaluations, and is misled by a margin that first falls towards the wrong region.
import { stdOf, transposed } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { binomialInterval } from '../../../../src/maths/intervals.js';
import { normalPoint, normalPoints } from '../../designs/normal-points.js';
import { limitStateMethod, outOfBudget, type Analysis } from '../analysis.js';
import { fails, type LimitState, type Trial } from '../limit-state.js';
import type { Estimate } from '../method.js';
import { scaledMargin } from '../modes.js';
import { WeightedCount } from './weighted-count.js';

interface Particle extends Trial {
  /** The margin with each mode in units of its own scatter. */
  score: number;
  /** Which point of the first level it descends from. */
  ancestor: number;
}

export interface SubsetPass {
  /** Of each level, from 1 down. */
  probabilities: number[];
  /** The last level's. */
  particles: Particle[];
  /** Whether a tenth of them fail. If not, the budget ended or the margin stopped falling. */
  arrived: boolean;
}

const SEED_SHARE = 0.1;
const BEST_ACCEPTANCE = 0.44;
const LEAST_PROBABILITY = 1e-20;

function scorer({ tree }: LimitState, first: Trial[]): (trial: Trial) => number {
  if (typeof tree === 'number') return ({ margin }) => margin;
  const scatter = transposed(first.flatMap(({ modes }) => (modes ? [modes] : []))).map((mode) => stdOf(mode) || 1);
  return ({ modes, margin }) => (modes ? scaledMargin(tree, modes, scatter) : margin);
}

/** Markov chains that keep the standard normal density below a threshold. All chains step in one batch. */
class Chains {
  private sigma = 0.6;

  constructor(
    private readonly state: LimitState,
    private readonly generator: Generator,
    private readonly score: (trial: Trial) => number,
  ) {}

  async grow(seeds: Particle[], threshold: number, size: number): Promise<Particle[]> {
    const particles = [...seeds];
    for (let states = seeds, step = 1; particles.length < size; step++) {
      states = states.slice(0, size - particles.length);
      const rho = Math.sqrt(1 - this.sigma ** 2);
      const proposals = states.map(({ u }) => {
        const next = normalPoint(u.length, this.generator);
        for (let axis = 0; axis < u.length; axis++) next[axis] = rho * u[axis] + this.sigma * next[axis];
        return next;
      });
      let accepted = 0;
      const trials = await this.state.evaluate(proposals);
      states = states.map((current, chain) => {
        const score = this.score(trials[chain]);
        if (!(score < threshold)) return current;
        accepted++;
        const { u, margin, modes } = trials[chain];
        return { u, margin, modes, score, ancestor: current.ancestor };
      });
      for (const current of states) particles.push(current);
      this.sigma = Math.min(this.sigma * Math.exp((accepted / states.length - BEST_ACCEPTANCE) / Math.sqrt(step)), 1);
    }
    return particles;
  }
}

/** Leads `size` points towards failure, a tenth of the probability at a time, within `budget` evaluations. */
export async function subsetPass(
  state: LimitState,
  size: number,
  generator: Generator,
  budget = state.remaining,
): Promise<SubsetPass> {
  const first = await state.evaluate(normalPoints(size, state.dimension, generator));
  const score = scorer(state, first);
  const chains = new Chains(state, generator, score);
  const wanted = Math.ceil(SEED_SHARE * size);
  const probabilities = [1];
  let particles: Particle[] = first.map(({ u, margin, modes }, ancestor) => {
    return { u, margin, modes, score: score(first[ancestor]), ancestor };
  });
  for (let left = budget - size; ;) {
    if (particles.filter(fails).length >= wanted) return { probabilities, particles, arrived: true };
    const threshold = Float64Array.from(particles, (each) => each.score).sort()[wanted];
    const seeds = particles.filter((each) => each.score < threshold);
    const probability = (probabilities.at(-1)! * seeds.length) / size;
    left -= size - seeds.length;
    if (!(threshold > 0 && probability > LEAST_PROBABILITY) || left < 0)
      return { probabilities, particles, arrived: false };
    particles = await chains.grow(seeds, threshold, size);
    probabilities.push(probability);
  }
}

const SIZE = { formulas: 4000, model: 500, least: 20 };
/** A budget is shared out as if `pf` were about 1e-6. */
const PLANNED_LEVELS = 6;

/**
 * Points of the first level are independent, so each with all its descendants is one term. Unlike the usual formula,
 * this counts the correlation between levels (Chan and Lai, 2013).
 */
function addFamilies(count: WeightedCount, { particles, probabilities }: SubsetPass): void {
  const [failed, unanswered] = [new Float64Array(particles.length), new Float64Array(particles.length)];
  const weight = probabilities.at(-1)!;
  for (const { ancestor, modes } of particles.filter(fails)) {
    failed[ancestor] += weight;
    if (!modes) unanswered[ancestor] += weight;
  }
  failed.forEach((term, ancestor) => count.add(term, unanswered[ancestor]));
}

/** What a pass that saw no failure has shown, taking each family as one point. */
function upperBoundOf({ particles, probabilities }: SubsetPass): number {
  const families = new Set(particles.map(({ ancestor }) => ancestor)).size;
  return probabilities.at(-1)! * binomialInterval(0, families)[1];
}

/** The estimate of a pass that ended before any part failed. */
export function nothingFailed(analysis: Analysis, pass: SubsetPass): Estimate {
  const estimate = { pf: 0, cov: null, pf_excluding_failed: 0, levels: pass.probabilities };
  const interval: Estimate['interval'] = [0, upperBoundOf(pass)];
  if (analysis.state.remaining < pass.particles.length) {
    return { status: outOfBudget(analysis, 'before any part failed'), ...estimate, interval };
  }
  analysis.warn(
    'The margin stopped falling before any part failed: failure is impossible, or the margin hides the way to it.',
  );
  return { status: 'not_converged', ...estimate, interval };
}

/** Independent passes, until the target is met. */
export async function subsetSimulation(analysis: Analysis): Promise<Estimate> {
  const { state, generator, targetCov, samples, costly } = analysis;
  const count = new WeightedCount();
  const affordable = Math.max(Math.floor(state.remaining / PLANNED_LEVELS), SIZE.least);
  const usual = Math.min(costly ? SIZE.model : SIZE.formulas, affordable);
  const size = Math.min(Math.max(samples ?? usual, SIZE.least), state.remaining);
  const before = state.used;
  const first = await subsetPass(state, size, generator);
  if (!first.particles.some(fails)) return nothingFailed(analysis, first);
  const finish = (status: string): Estimate => ({ ...count.estimate(status), levels: first.probabilities });
  // A later pass may need one more level than the first.
  const costOfPoint = (state.used - before) / size + 1;
  for (let pass = first; ;) {
    addFamilies(count, pass);
    count.note(state.used);
    const cutShort = !pass.arrived && state.remaining < size;
    if (targetCov === undefined) return finish(cutShort ? outOfBudget(analysis, 'before its last level') : 'completed');
    if (count.reached(targetCov)) return finish('converged');
    const next = Math.min(size, Math.floor(state.remaining / costOfPoint));
    if (next < Math.max(size / 4, SIZE.least)) return finish(outOfBudget(analysis, `short of a cov of ${targetCov}`));
    state.evaluator.expect(
      state.used + Math.min((count.needed(targetCov) - count.count) * costOfPoint, state.remaining),
    );
    pass = await subsetPass(state, next, generator);
  }
}

export const subset = limitStateMethod({
  cap: ({ costly, samples = 0 }) => Math.max(costly ? 20_000 : 2e6, 20 * samples),
  least: () => SIZE.least,
  takesSamples: true,
  run: subsetSimulation,
});
