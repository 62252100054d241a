// The probability of failure on a surrogate, by importance sampling, with the bounds that the surrogate's error allows.
import { along, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { Z95, type Interval } from '../../../../src/maths/intervals.js';
import { resampled } from '../../designs/normal-points.js';
import type { LimitState } from '../limit-state.js';
import { excludingFailed } from '../method.js';
import { combined, type ModeTree } from '../modes.js';
import { guarded, guessOf, Sampler, type Guess } from '../sampling/importance-sampling.js';
import { Mixture } from '../sampling/mixture.js';
import { subsetPass } from '../sampling/subset.js';
import { WeightedCount } from '../sampling/weighted-count.js';
import { misclassification, stdsOfRuns, withNoise, type Forecast, type MarginSurrogate } from './margin-surrogate.js';

/** A surrogate over the random variables of one design. */
export interface Forecaster {
  dimension: number;
  tree: ModeTree;
  /** Of the modes that are the plan's own. Any further one stands for failed evaluations. */
  noise: number[];
  forecast(points: readonly Vector[], doubts?: boolean): Forecast[];
}

/** `at` turns the random variables' coordinates into the surrogate's, where that has design variables too. */
export function forecasterOf(surrogate: MarginSurrogate, dimension: number, at = (u: Vector): Vector => u): Forecaster {
  const { tree, noise } = surrogate;
  return { dimension, tree, noise, forecast: (points, doubts) => surrogate.forecast(points.map(at), doubts) };
}

/** To choose runs from. A final sample can be far larger. */
const KEPT_POINTS = 5000;
const EXPLORERS = { likely: 500, possible: 200 };

function limitStateOf(forecaster: Forecaster, hopeful: boolean): LimitState {
  const { dimension, tree, noise } = forecaster;
  return {
    dimension,
    tree,
    remaining: Infinity,
    evaluate: async (points) =>
      forecaster.forecast(points, !hopeful).map(({ means, stds }, row) => {
        const modes = hopeful ? means : along(means, -Z95, stdsOfRuns(stds, noise));
        return { u: points[row], modes, margin: combined(tree, modes) };
      }),
  };
}

/** Covers where the surrogate expects failure, and where it cannot rule failure out. Rehearsals pay before dear runs. */
export async function guessOn(forecaster: Forecaster, generator: Generator, rehearsals = 0): Promise<Guess> {
  const state = limitStateOf(forecaster, true);
  const sampler = new Sampler(state, generator, guessOf(await subsetPass(state, EXPLORERS.likely, generator)));
  await sampler.scout();
  for (let done = 0; done < rehearsals; done++) await sampler.rehearse();
  const likely = sampler.guess;
  const possible = guessOf(await subsetPass(limitStateOf(forecaster, false), EXPLORERS.possible, generator));
  return {
    mixture: Mixture.blend([likely.mixture, 0.6], [possible.mixture, 0.4]),
    pf: Math.max(likely.pf, possible.pf / 100),
  };
}

export class Assessment {
  readonly count = new WeightedCount();
  private readonly density: Mixture;
  private readonly sums = { low: 0, high: 0, noiseless: 0, unanswered: 0 };
  private readonly points: Vector[] = [];
  /** For each point, its weight times the chance that the surrogate has its outcome wrong. */
  private readonly risks: number[] = [];

  constructor(
    private readonly forecaster: Forecaster,
    readonly guess: Guess,
    private readonly generator: Generator,
  ) {
    this.density = guarded(guess);
  }

  /** `pf` with every margin at the ends of its 95 % interval. Errors are not that well aligned, so this errs wide. */
  get bounds(): Interval {
    return [this.sums.low / this.count.count, Math.min(this.sums.high / this.count.count, 1)];
  }

  /** The surrogate's error, as a coefficient of variation. */
  get surrogateCov(): number {
    const [low, high] = this.bounds;
    return this.count.pf > 0 ? (high - low) / (2 * Z95 * this.count.pf) : Infinity;
  }

  /** The logarithm of the factor by which scatter that the surrogate takes for noise changes `pf`. */
  get noiseEffect(): number {
    return Math.abs(Math.log(this.sums.noiseless / this.count.count / this.count.pf)) || 0;
  }

  get pfExcludingFailed(): number {
    return excludingFailed(this.count.pf, this.sums.unanswered / this.count.count);
  }

  sample(size: number): this {
    const { forecaster, generator, sums } = this;
    const { tree, noise } = forecaster;
    const points = this.density.draw(size, generator);
    forecaster.forecast(points).forEach(({ means, stds }, row) => {
      const weight = this.density.weight(points[row]);
      // The model's own runs are noisy, and plain sampling of them would count the failures that this causes.
      const noisy = withNoise(means, noise, generator);
      const term = (margins: Vector): number => (combined(tree, margins) <= 0 ? weight : 0);
      this.count.add(term(noisy));
      sums.low += term(along(noisy, Z95, stds));
      sums.high += term(along(noisy, -Z95, stds));
      sums.noiseless += term(means);
      if (means[noise.length] <= 0) sums.unanswered += weight;
      if (this.points.length >= KEPT_POINTS) return;
      this.points.push(points[row]);
      this.risks.push(weight * misclassification(tree, noisy, stds));
    });
    return this;
  }

  /** Points in proportion to what a mistake about them would cost. */
  doubtful(count: number): Vector[] {
    const rows = new Set(resampled(this.risks, count, this.generator));
    // A few heavy points must not leave too few to choose from.
    const rest = [...this.risks.keys()].sort((a, b) => this.risks[b] - this.risks[a]);
    for (let next = 0; rows.size < count / 2; next++) rows.add(rest[next]);
    return [...rows].map((row) => this.points[row]);
  }
}
