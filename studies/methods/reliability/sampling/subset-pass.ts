// Subset simulation (Au and Beck, 2001) with adaptive conditional sampling (Papaioannou and others, 2015).
import type { Generator } from '../../designs/generator.js';
import { stdOf, transposed } from '../../../../src/maths/dense.js';
import { fails, type LimitState, type Trial } from '../limit-state.js';
import { combined } from '../modes.js';
import { normalPoint, normalPoints } from './normal-points.js';

export interface Particle extends Trial {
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
  return ({ modes, margin }) =>
    modes
      ? combined(
          tree,
          modes.map((each, mode) => each / (scatter[mode] ?? 1)),
        )
      : margin;
}

/** Markov chains that keep the standard normal density below a threshold. All chains step in one batch. */
class Chains {
  private stride = 0.6;

  constructor(
    private readonly state: LimitState,
    private readonly generator: Generator,
    private readonly score: (trial: Trial) => number,
  ) {}

  async grow(seeds: Particle[], threshold: number, size: number): Promise<Particle[]> {
    const particles = [...seeds];
    for (let heads = seeds, step = 1; particles.length < size; step++) {
      heads = heads.slice(0, size - particles.length);
      const kept = Math.sqrt(1 - this.stride ** 2);
      const proposals = heads.map(({ u }) => {
        const next = normalPoint(u.length, this.generator);
        for (let axis = 0; axis < u.length; axis++) next[axis] = kept * u[axis] + this.stride * next[axis];
        return next;
      });
      let accepted = 0;
      const trials = await this.state.evaluate(proposals);
      heads = heads.map((head, chain) => {
        const score = this.score(trials[chain]);
        if (!(score < threshold)) return head;
        accepted++;
        const { u, margin, modes } = trials[chain];
        return { u, margin, modes, score, ancestor: head.ancestor };
      });
      for (const head of heads) particles.push(head);
      this.stride = Math.min(this.stride * Math.exp((accepted / heads.length - BEST_ACCEPTANCE) / Math.sqrt(step)), 1);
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
