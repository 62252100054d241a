// Importance sampling: draw u from a proposal density q, and take pf as the mean of [g(u) <= 0] phi(u) / q(u). Here q
// is a Gaussian mixture that is refitted to the failures so far, with a wide defensive component that bounds the
// weights (Hesterberg, 1995). The interval cannot show a region of failure that q has missed.
import { sumOf, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { counted } from '../../../../src/text/wording.js';
import { limitStateMethod, outOfBudget, type Analysis } from '../analysis.js';
import { fails, type LimitState } from '../limit-state.js';
import { betaOf, type Estimate } from '../method.js';
import { fitChained, fitWeighted } from './fit-mixture.js';
import { Mixture } from './mixture.js';
import { nothingFailed, subsetPass, type SubsetPass } from './subset.js';
import { WeightedCount } from './weighted-count.js';

/** Where failure is thought to lie, and about how likely it is. */
export interface Proposal {
  mixture: Mixture;
  pf: number;
}

const WIDE_SHARE = { sampling: 0.1, exploring: 0.7 };
const FIRST_BATCH = { formulas: 1000, model: 64 };
const EXPLORING_SAMPLES = 2000;
const FAR_BETA = 5;
const LARGEST_BATCH = 50_000;
const LEVEL_SIZE = { formulas: 1000, model: 100, least: 20 };

export function defensiveMixture({ mixture, pf }: Proposal, wideShare = WIDE_SHARE.sampling): Mixture {
  const wide = Mixture.wide(mixture.components[0].gaussian.centre.length, Math.max(betaOf(pf) ?? 0, 0));
  return Mixture.blend([mixture, 1 - wideShare], [wide, wideShare]);
}

/** From the failed points of the pass's last level, or if there are none, from those nearest to failing. */
export function proposalOf({ particles, probabilities }: SubsetPass): Proposal {
  const count = particles.filter(fails).length || Math.ceil(particles.length / 10);
  const nearest = particles.toSorted((a, b) => a.score - b.score).slice(0, count);
  return { mixture: fitChained(nearest.map(({ u }) => u)), pf: (probabilities.at(-1)! * count) / particles.length };
}

/** Learns its density from the failures so far. Each batch's is fixed beforehand, so no batch has a bias. */
export class Sampler {
  private readonly failures: Vector[] = [];
  private readonly weights: number[] = [];
  private fittedAt = 0;
  proposal: Proposal;

  constructor(
    private readonly state: LimitState,
    private readonly generator: Generator,
    private readonly first: Proposal,
  ) {
    this.proposal = first;
  }

  async draw(size: number, count: WeightedCount, wideShare?: number): Promise<void> {
    const { state, generator } = this;
    this.refit();
    const density = defensiveMixture(this.proposal, wideShare);
    for (const trial of await state.evaluate(density.draw(size, generator))) {
      const weight = fails(trial) ? density.weight(trial.u) : 0;
      count.add(weight, trial.modes ? 0 : weight);
      if (weight === 0 || this.failures.length >= LARGEST_BATCH) continue;
      this.failures.push(trial.u);
      this.weights.push(weight);
    }
    this.proposal = { ...this.proposal, pf: count.pf || this.proposal.pf };
  }

  /** Looks all round for failures that the proposal has missed. These weights are too uneven to count. */
  async explore(): Promise<void> {
    await this.draw(EXPLORING_SAMPLES, new WeightedCount(), WIDE_SHARE.exploring);
    this.refit();
  }

  /** Fits the proposal more closely, on a sample that counts for nothing else. */
  async adapt(): Promise<void> {
    await this.draw(Math.max(EXPLORING_SAMPLES, 2 * this.failures.length), new WeightedCount());
    this.refit();
  }

  private refit(): void {
    const { failures, weights, first } = this;
    if (failures.length < Math.max(1.5 * this.fittedAt, 50)) return;
    this.fittedAt = failures.length;
    const trust = 0.3 + (0.5 * failures.length) / (failures.length + 10 * failures[0].length);
    const fitted = fitWeighted(failures, weights, this.generator);
    this.proposal = { ...this.proposal, mixture: Mixture.blend([fitted, trust], [first.mixture, 1 - trust]) };
  }
}

export async function importanceSampling(analysis: Analysis, proposal: Proposal): Promise<Estimate> {
  const { state, targetCov, samples = Infinity, costly } = analysis;
  const sampler = new Sampler(state, analysis.generator, proposal);
  const first = costly ? FIRST_BATCH.model : FIRST_BATCH.formulas;
  if (!costly && state.remaining > 5 * EXPLORING_SAMPLES) await sampler.explore();
  const count = new WeightedCount();
  const most = Math.min(samples, state.remaining);
  while (count.count < most) {
    const missing =
      Math.min(targetCov === undefined || count.count === 0 ? most : count.needed(targetCov), most) - count.count;
    const size = Math.max(
      Math.min(Math.ceil(missing / 2), count.count, LARGEST_BATCH),
      count.count ? first / 2 : first,
    );
    if (count.count > 0) state.evaluator.expect(state.used + missing);
    await sampler.draw(Math.min(size, most - count.count), count);
    count.note(state.used);
    if (targetCov !== undefined && count.reached(targetCov)) return count.estimate('converged');
  }
  const aim = targetCov === undefined ? `short of ${counted(samples, 'sample')}` : `short of a cov of ${targetCov}`;
  if (count.count < samples) return count.estimate(outOfBudget(analysis, aim));
  if (targetCov === undefined && count.isUsable) return count.estimate('completed');
  analysis.warn(
    `${counted(samples, 'sample')} left the estimate ${targetCov ? aim : 'resting on too few failures'}; raise samples.`,
  );
  return count.estimate('not_converged');
}

/** A margin that is flat round the medians leads a pass nowhere, but points far out in every direction may still fail. */
async function proposalFromAfar({ state, generator }: Analysis, size: number): Promise<Proposal | undefined> {
  const density = Mixture.wide(state.dimension, FAR_BETA);
  const failed = (await state.evaluate(density.draw(size, generator))).filter(fails).map(({ u }) => u);
  if (failed.length === 0) return undefined;
  const weights = failed.map((u) => density.weight(u));
  return { mixture: fitWeighted(failed, weights, generator), pf: sumOf(weights) / size };
}

/** Finds the regions of failure by a pass of subset simulation, which needs no gradient, and then samples them. */
export async function adaptiveImportanceSampling(analysis: Analysis): Promise<Estimate> {
  const { state, generator, costly } = analysis;
  const usual = costly ? LEVEL_SIZE.model : Math.max(LEVEL_SIZE.formulas, 30 * state.dimension);
  const size = Math.max(Math.min(usual, Math.floor(state.remaining / 12)), LEVEL_SIZE.least);
  if (state.remaining < size)
    return importanceSampling(analysis, { mixture: Mixture.wide(state.dimension, 0), pf: 0.5 });
  const pass = await subsetPass(state, size, generator, 0.7 * state.remaining);
  const stalled = !pass.particles.some(fails) && state.remaining > 0.3 * (state.remaining + state.used) + size;
  const proposal = stalled ? await proposalFromAfar(analysis, size) : proposalOf(pass);
  return proposal ? importanceSampling(analysis, proposal) : nothingFailed(analysis, pass);
}

export const samplingCap = ({ costly, samples = 0 }: { costly: boolean; samples?: number }): number =>
  (costly ? 5000 : 1e6) + samples;

export const adaptiveImportance = limitStateMethod({
  cap: samplingCap,
  least: () => 2 * LEVEL_SIZE.least,
  takesSamples: true,
  run: adaptiveImportanceSampling,
});
