// The probability of failure on a surrogate, by importance sampling, with the bounds that the surrogate's error allows.
import { addScaled, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { Z95, type Interval } from '../../../../src/maths/intervals.js';
import { resampled } from '../../designs/normal-points.js';
import type { LimitState } from '../limit-state.js';
import { excludingFailed } from '../method.js';
import { combined, type ModeTree } from '../modes.js';
import { defensiveMixture, proposalOf, Sampler, type Proposal } from '../sampling/importance-sampling.js';
import { Mixture } from '../sampling/mixture.js';
import { subsetPass } from '../sampling/subset.js';
import { WeightedCount } from '../sampling/weighted-count.js';
import {
  misclassification,
  stdsOfRuns,
  withNoise,
  type MarginPrediction,
  type MarginSurrogate,
} from './margin-surrogate.js';

/** A surrogate over the random variables of one design. */
interface Predictor {
  dimension: number;
  tree: ModeTree;
  /** Of the modes that are the plan's own. Any further one stands for failed evaluations. */
  noise: number[];
  predict(points: readonly Vector[], withStds?: boolean): MarginPrediction[];
}

/** `at` turns the random variables' coordinates into the surrogate's, where that has design variables too. */
export function predictorOf(surrogate: MarginSurrogate, dimension: number, at = (u: Vector): Vector => u): Predictor {
  const { tree, noise } = surrogate;
  return { dimension, tree, noise, predict: (points, withStds) => surrogate.predict(points.map(at), withStds) };
}

/** To choose runs from. A final sample can be far larger. */
const KEPT_POINTS = 5000;
const LEVEL_SIZE = { likely: 500, possible: 200 };

function limitStateOf(predictor: Predictor, atMeans: boolean): LimitState {
  const { dimension, tree, noise } = predictor;
  return {
    dimension,
    tree,
    remaining: Infinity,
    evaluate: async (points) =>
      predictor.predict(points, !atMeans).map(({ means, stds }, row) => {
        const modes = atMeans ? means : addScaled(means, -Z95, stdsOfRuns(stds, noise));
        return { u: points[row], modes, margin: combined(tree, modes) };
      }),
  };
}

/** Covers where the surrogate expects failure or cannot rule it out. Adapting it pays before expensive runs. */
export async function proposalOn(predictor: Predictor, generator: Generator, adaptations = 0): Promise<Proposal> {
  const state = limitStateOf(predictor, true);
  const sampler = new Sampler(state, generator, proposalOf(await subsetPass(state, LEVEL_SIZE.likely, generator)));
  await sampler.explore();
  for (let done = 0; done < adaptations; done++) await sampler.adapt();
  const likely = sampler.proposal;
  const possible = proposalOf(await subsetPass(limitStateOf(predictor, false), LEVEL_SIZE.possible, generator));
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
    private readonly predictor: Predictor,
    readonly proposal: Proposal,
    private readonly generator: Generator,
  ) {
    this.density = defensiveMixture(proposal);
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
    const { predictor, generator, sums } = this;
    const { tree, noise } = predictor;
    const points = this.density.draw(size, generator);
    predictor.predict(points).forEach(({ means, stds }, row) => {
      const weight = this.density.weight(points[row]);
      // The model's own runs are noisy, and plain sampling of them would count the failures that this causes.
      const noisy = withNoise(means, noise, generator);
      const term = (margins: Vector): number => (combined(tree, margins) <= 0 ? weight : 0);
      this.count.add(term(noisy));
      sums.low += term(addScaled(noisy, Z95, stds));
      sums.high += term(addScaled(noisy, -Z95, stds));
      sums.noiseless += term(means);
      if (means[noise.length] <= 0) sums.unanswered += weight;
      if (this.points.length >= KEPT_POINTS) return;
      this.points.push(points[row]);
      this.risks.push(weight * misclassification(tree, noisy, stds));
    });
    return this;
  }

  /** Points in proportion to what a mistake about them would cost. */
  candidates(count: number): Vector[] {
    const rows = new Set(resampled(this.risks, count, this.generator));
    // A few heavy points must not leave too few to choose from.
    const rest = [...this.risks.keys()].sort((a, b) => this.risks[b] - this.risks[a]);
    for (let next = 0; rows.size < count / 2; next++) rows.add(rest[next]);
    return [...rows].map((row) => this.points[row]);
  }
}
