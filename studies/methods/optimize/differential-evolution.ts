// Differential evolution (Storn and Price, 1997) with the current-to-pbest mutation of Zhang and Sanderson (2009):
//   v = x + F (p - x + a - b),   with p one of the best designs, and a and b any two.
// The child takes each coordinate from v at the crossover rate, and replaces x unless it is worse. F and the rate are
// drawn for each child, and a generation is one batch. It bears kinks and jumps, but takes many evaluations.
import type { Generator } from '../../../src/maths/generator.js';
import type { Coordinates } from '../space.js';
import { between, countdown, sampleCube, type GlobalMethod } from './method.js';
import { distance, type Trial } from './problem.js';
import type { Search } from './search.js';

const SMALLEST_POPULATION = 6;
/** The share of the population towards which the others are drawn. */
const ELITE = 0.3;
/** A population this close together has nothing more to find, and a new one starts. */
const LAST_SPREAD = 3e-3;

function childOf({ at }: Trial, ranked: readonly Trial[], generator: Generator): Coordinates {
  const guide = ranked[generator.index(Math.ceil(ELITE * ranked.length))].at;
  const first = generator.index(ranked.length);
  const [a, b] = [ranked[first].at, ranked[(first + 1 + generator.index(ranked.length - 1)) % ranked.length].at];
  const [weight, crossover] = [0.4 + 0.6 * generator.uniform(), 0.2 + 0.8 * Math.sqrt(generator.uniform())];
  const forced = generator.index(at.length);
  return at.map((own, axis) => {
    if (axis !== forced && generator.uniform() > crossover) return own;
    const value = own + weight * (guide[axis] - own + a[axis] - b[axis]);
    return value < 0 ? own / 2 : value > 1 ? (own + 1) / 2 : value;
  });
}

interface Evolution {
  initial: Trial[];
  /** How many evaluations it may still take. */
  left(): number;
  /** It ends when the better half of the population is this close together. */
  lastSpread: number;
}

export async function evolve(
  search: Search,
  { initial, left, lastSpread }: Evolution,
  generator: Generator,
): Promise<void> {
  const { ranking } = search;
  let population = initial;
  for (let before = Infinity; left() > 0 && left() < before;) {
    before = left();
    const ranked = population.toSorted((a, b) => Number(ranking.precedes(b, a)) - Number(ranking.precedes(a, b)));
    if (ranked.slice(0, Math.ceil(ranked.length / 2)).every(({ at }) => distance(at, ranked[0].at) < lastSpread))
      return;
    const children = await search.evaluate(ranked.slice(0, left()).map((parent) => childOf(parent, ranked, generator)));
    population = ranked.map((parent, k) =>
      children[k] && !ranking.precedes(parent, children[k]) ? children[k] : parent,
    );
  }
}

export const differentialEvolution: GlobalMethod = {
  budgetPerVariable: { formulas: 2000, model: 50 },
  async explore(search, evaluations, { generator, batch }) {
    const left = countdown(search, evaluations);
    const size = between(SMALLEST_POPULATION, batch ?? Math.min(evaluations / 15, 10 + 3 * search.dimension), Infinity);
    while (left() > 0) {
      const initial = await sampleCube(search, Math.min(size, left()), generator);
      await evolve(search, { initial, left, lastSpread: LAST_SPREAD }, generator);
    }
  },
};
