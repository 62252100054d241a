import { sumOf, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { counted } from '../../../../src/text/format.js';
import { limitStateMethod, outOfBudget, type Effort } from '../effort.js';
import { fails, type LimitState } from '../limit-state.js';
import { betaOf, type Estimate } from '../method.js';
import { fitChained, fitWeighted } from './fit-mixture.js';
import { Mixture } from './mixture.js';
import { nothingFailed, subsetPass, type SubsetPass } from './subset.js';
import { WeightedCount } from './weighted-count.js';

/** Where failure is thought to lie, and about how likely it is. */
export interface Guess {
  mixture: Mixture;
  pf: number;
}

const WIDE_SHARE = { sampling: 0.1, scouting: 0.7 };
const FIRST_BATCH = { formulas: 1000, model: 64 };
const SCOUTS = 2000;
const FAR_BETA = 5;
const LARGEST_BATCH = 50_000;
const EXPLORERS = { formulas: 1000, model: 100, least: 20 };

export function guarded({ mixture, pf }: Guess, wideShare = WIDE_SHARE.sampling): Mixture {
  const wide = Mixture.wide(mixture.parts[0].bell.centre.length, Math.max(betaOf(pf) ?? 0, 0));
  return Mixture.blend([mixture, 1 - wideShare], [wide, wideShare]);
}

/** From the failed points of the pass's last level, or if there are none, from those nearest to failing. */
export function guessOf({ particles, probabilities }: SubsetPass): Guess {
  const count = particles.filter(fails).length || Math.ceil(particles.length / 10);
  const nearest = particles.toSorted((a, b) => a.score - b.score).slice(0, count);
  return { mixture: fitChained(nearest.map(({ u }) => u)), pf: (probabilities.at(-1)! * count) / particles.length };
}

/** Learns its density from the failures so far. Each batch's is fixed beforehand, so no batch has a bias. */
export class Sampler {
  private readonly failures: Vector[] = [];
  private readonly weights: number[] = [];
  private fittedAt = 0;
  guess: Guess;

  constructor(
    private readonly state: LimitState,
    private readonly generator: Generator,
    private readonly first: Guess,
  ) {
    this.guess = first;
  }

  async draw(size: number, count: WeightedCount, wideShare?: number): Promise<void> {
    const { state, generator } = this;
    this.refit();
    const density = guarded(this.guess, wideShare);
    for (const trial of await state.evaluate(density.draw(size, generator))) {
      const weight = fails(trial) ? density.weight(trial.u) : 0;
      count.add(weight, trial.modes ? 0 : weight);
      if (weight === 0 || this.failures.length >= LARGEST_BATCH) continue;
      this.failures.push(trial.u);
      this.weights.push(weight);
    }
    this.guess = { ...this.guess, pf: count.pf || this.guess.pf };
  }

  /** Looks all round for failures that the guess has missed. These weights are too uneven to count. */
  async scout(): Promise<void> {
    await this.draw(SCOUTS, new WeightedCount(), WIDE_SHARE.scouting);
    this.refit();
  }

  /** Fits the guess more closely, on a sample that counts for nothing else. */
  async rehearse(): Promise<void> {
    await this.draw(Math.max(SCOUTS, 2 * this.failures.length), new WeightedCount());
    this.refit();
  }

  private refit(): void {
    const { failures, weights, first } = this;
    if (failures.length < Math.max(1.5 * this.fittedAt, 50)) return;
    this.fittedAt = failures.length;
    const trust = 0.3 + (0.5 * failures.length) / (failures.length + 10 * failures[0].length);
    const fitted = fitWeighted(failures, weights, this.generator);
    this.guess = { ...this.guess, mixture: Mixture.blend([fitted, trust], [first.mixture, 1 - trust]) };
  }
}

export async function importanceSampling(effort: Effort, guess: Guess): Promise<Estimate> {
  const { state, targetCov, samples = Infinity, costly } = effort;
  const sampler = new Sampler(state, effort.generator, guess);
  const first = costly ? FIRST_BATCH.model : FIRST_BATCH.formulas;
  if (!costly && state.remaining > 5 * SCOUTS) await sampler.scout();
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
  if (count.count < samples) return count.estimate(outOfBudget(effort, aim));
  if (targetCov === undefined && count.isUsable) return count.estimate('completed');
  effort.warn(
    `${counted(samples, 'sample')} left the estimate ${targetCov ? aim : 'resting on too few failures'}; raise samples.`,
  );
  return count.estimate('not_converged');
}

/** A margin that is flat round the medians leads a pass nowhere, but points far out in every direction may still fail. */
async function guessFromAfar({ state, generator }: Effort, size: number): Promise<Guess | undefined> {
  const density = Mixture.wide(state.dimension, FAR_BETA);
  const failed = (await state.evaluate(density.draw(size, generator))).filter(fails).map(({ u }) => u);
  if (failed.length === 0) return undefined;
  const weights = failed.map((u) => density.weight(u));
  return { mixture: fitWeighted(failed, weights, generator), pf: sumOf(weights) / size };
}

/** Finds the regions of failure by a pass of subset simulation, which needs no gradient, and then samples them. */
export async function adaptiveImportanceSampling(effort: Effort): Promise<Estimate> {
  const { state, generator, costly } = effort;
  const usual = costly ? EXPLORERS.model : Math.max(EXPLORERS.formulas, 30 * state.dimension);
  const size = Math.max(Math.min(usual, Math.floor(state.remaining / 12)), EXPLORERS.least);
  if (state.remaining < size) return importanceSampling(effort, { mixture: Mixture.wide(state.dimension, 0), pf: 0.5 });
  const pass = await subsetPass(state, size, generator, 0.7 * state.remaining);
  const stalled = !pass.particles.some(fails) && state.remaining > 0.3 * (state.remaining + state.used) + size;
  const guess = stalled ? await guessFromAfar(effort, size) : guessOf(pass);
  return guess ? importanceSampling(effort, guess) : nothingFailed(effort, pass);
}

export const samplingCap = ({ costly, samples = 0 }: { costly: boolean; samples?: number }): number =>
  (costly ? 5000 : 1e6) + samples;

export const adaptiveImportance = limitStateMethod({
  cap: samplingCap,
  least: () => 2 * EXPLORERS.least,
  takesSamples: true,
  run: adaptiveImportanceSampling,
});
