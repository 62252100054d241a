import type { Generator } from '../../../src/maths/generator.js';
import { allowance, between, pointsNear, sampleCube, type GlobalMethod } from './method.js';
import type { Trial } from './problem.js';
import type { Search } from './search.js';

const FIRST_RADIUS = 0.25;
/** Closer than this, another round or a local method does more good. */
const LAST_RADIUS = 2e-3;

export interface Closing {
  from: Trial;
  /** Draws in a batch. */
  size: number;
  evaluations: number;
  lastRadius: number;
}

/** Draws round the leading design, in a radius that shrinks whenever a batch brings nothing better. */
export async function closeIn(search: Search, closing: Closing, generator: Generator): Promise<void> {
  const { from, size, evaluations, lastRadius } = closing;
  const left = allowance(search, evaluations);
  let [leader, radius] = [from, FIRST_RADIUS];
  while (radius > lastRadius && left() > 0) {
    const points = pointsNear(leader.at, radius, Math.min(size, left()), generator);
    const next = search.judge.leader([leader, ...(await search.evaluate(points))]);
    radius = next === leader ? radius * 0.6 : Math.min(FIRST_RADIUS, radius * 1.1);
    leader = next;
  }
}

/** Rounds that each sample the whole cube, and then close in on the best of that sample. */
export const randomSearch: GlobalMethod = {
  effort: { formulas: 2000, model: 50 },
  async explore(search, evaluations, { generator, batch }) {
    const left = allowance(search, evaluations);
    const size = batch ?? between(4, evaluations / 30, 3 * search.dimension);
    while (left() > 0) {
      const from = search.judge.leader(await sampleCube(search, Math.min(left(), 4 * size), generator));
      await closeIn(search, { from, size, evaluations: left(), lastRadius: LAST_RADIUS }, generator);
    }
  },
};
