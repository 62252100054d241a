// Random search with an adaptive step. Each round samples the whole cube, and then draws x + r z round the best design
// x, with z standard normal. The radius r shrinks whenever a batch brings nothing better. It assumes nothing of the
// functions, and is slow with many variables.
import type { Generator } from '../../../src/maths/generator.js';
import { between, countdown, pointsNear, sampleCube, type GlobalMethod } from './method.js';
import type { Trial } from './problem.js';
import type { Search } from './search.js';

const FIRST_RADIUS = 0.25;
/** Closer than this, another round or a local method does more good. */
const LAST_RADIUS = 2e-3;

interface Closing {
  from: Trial;
  /** Draws in a batch. */
  size: number;
  evaluations: number;
  lastRadius: number;
}

export async function closeIn(search: Search, closing: Closing, generator: Generator): Promise<void> {
  const { from, size, evaluations, lastRadius } = closing;
  const left = countdown(search, evaluations);
  let [leader, radius] = [from, FIRST_RADIUS];
  while (radius > lastRadius && left() > 0) {
    const points = pointsNear(leader.at, radius, Math.min(size, left()), generator);
    const next = search.ranking.leader([leader, ...(await search.evaluate(points))]);
    radius = next === leader ? radius * 0.6 : Math.min(FIRST_RADIUS, radius * 1.1);
    leader = next;
  }
}

export const randomSearch: GlobalMethod = {
  budgetPerVariable: { formulas: 2000, model: 50 },
  async explore(search, evaluations, { generator, batch }) {
    const left = countdown(search, evaluations);
    const size = batch ?? between(4, evaluations / 30, 3 * search.dimension);
    while (left() > 0) {
      const from = search.ranking.leader(await sampleCube(search, Math.min(left(), 4 * size), generator));
      await closeIn(search, { from, size, evaluations: left(), lastRadius: LAST_RADIUS }, generator);
    }
  },
};
