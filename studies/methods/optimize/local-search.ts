// What every local method needs round it: a start that has values, restarts, and a way past designs that fail.
import type { Generator } from '../../../src/maths/generator.js';
import type { Coordinates } from '../space.js';
import { evolve } from './differential-evolution.js';
import { countdown, firstSteps, pointsNear, spreadPoints, type Controls, type LocalMethod } from './method.js';
import { searchInParallel } from './parallel-searches.js';
import { distance, hasValues, type Trial } from './problem.js';
import { closeIn } from './random-search.js';
import type { Search } from './search.js';

/** Why a local search ended: at an optimum, next to designs that fail, or still creeping on. */
export type Ending = 'converged' | 'blocked' | 'creeping';

const MOST_DESCENTS = 12;
/** Each has a thread while it runs. */
const STARTS_AT_A_TIME = 8;
/** A failed design within this many tolerances of the end may have been what stopped the search. */
const BLOCKING = 30;
const ESCAPE_DRAWS = 4;

/** The start itself, or the best of some designs further and further from it if it fails. */
async function answeredStart(
  search: Search,
  start: Coordinates,
  method: LocalMethod,
  generator: Generator,
): Promise<Trial> {
  let trials = await search.evaluate([start], method.usesGradients);
  for (let radius = 0.1; !trials.some(hasValues); radius = Math.min(0.5, 3 * radius)) {
    trials = await search.evaluate(pointsNear(start, radius, ESCAPE_DRAWS, generator), method.usesGradients);
  }
  return search.ranking.leader(trials);
}

async function measureScales(search: Search, from: Trial, method: LocalMethod): Promise<void> {
  const [slopes] = method.usesGradients ? await search.slopes([from]) : [];
  if (slopes) search.ranking.measureSlopes(from, slopes);
  else search.ranking.measureSample([from, ...(await search.evaluate(firstSteps(from)))]);
}

async function isBlocked(search: Search, end: Trial, method: LocalMethod, { tolerance }: Controls): Promise<boolean> {
  if (search.trials.some((trial) => !hasValues(trial) && distance(trial.at, end.at) < BLOCKING * tolerance))
    return true;
  return method.usesGradients && !method.isModelBased && !(await search.slopes([end]))[0];
}

/** Searches at random round a design. A population that evolves lines up with a wall of failures, but takes many draws. */
async function searchNearby(search: Search, from: Trial, lastRadius: number, generator: Generator): Promise<void> {
  const size = 2 * search.dimension + 2;
  if (search.problem.costly) return closeIn(search, { from, size, lastRadius, evaluations: 3 * size }, generator);
  const initial = [from, ...(await search.evaluate(pointsNear(from.at, 0.15, 3 * size, generator)))];
  await evolve(search, { initial, left: countdown(search, 500 * size), lastSpread: lastRadius }, generator);
}

/** Descends again and again, since a method may stop early, until a fresh descent gains nothing. */
export async function localSearch(
  search: Search,
  start: Coordinates,
  method: LocalMethod,
  controls: Controls,
): Promise<Ending> {
  const { ranking, problem } = search;
  const { tolerance, generator } = controls;
  const first = search.trials.length;
  let from = await answeredStart(search, start, method, generator);
  let best = from;
  const bestSoFar = (): Trial => ranking.best([best, ...search.trials.slice(first)]);
  for (let count = 0; count < MOST_DESCENTS; count++) {
    const end = await method.descend(search, from, controls, count > 0);
    const blocked = await isBlocked(search, end, method, controls);
    // Random steps get round failed designs, and off a start that is a saddle or a plateau.
    const isRandomized = blocked || (count === 0 && !problem.costly && distance(end.at, from.at) < tolerance);
    if (isRandomized) await searchNearby(search, bestSoFar(), blocked ? 10 * tolerance : 0.01, generator);
    const before = best;
    best = bestSoFar();
    from = isRandomized || ranking.merit(best) < ranking.merit(end) ? best : end;
    // Limits that meet have no inside to aim at.
    const hasNoInterior = search.margin > 0 && !ranking.isFeasible(end) && ranking.violation(end) < 10 * search.margin;
    if (hasNoInterior) search.margin = 0;
    // Without gradients, a fresh descent of a model costs nearly as much as the first.
    const isFinal = problem.costly && !blocked && (method.isModelBased || !method.usesGradients);
    const settled = isFinal || !ranking.differs(best, before, tolerance);
    if (settled && !hasNoInterior) return blocked ? 'blocked' : 'converged';
  }
  return 'creeping';
}

/** A local search from the plan's initial design, and from further ones spread over the cube. Gives the best one's ending. */
export async function searchFromStarts(
  search: Search,
  starts: number,
  method: LocalMethod,
  controls: Controls,
): Promise<Ending> {
  const { ranking, problem, dimension } = search;
  const first = await answeredStart(search, problem.start, method, controls.generator);
  await measureScales(search, first, method);
  const points = [first.at, ...spreadPoints(dimension, starts - 1, controls.generator)];
  const tasks = points.map((start) => {
    const generator = controls.generator.split();
    return async (own: Search) => ({
      ending: await localSearch(own, start, method, { ...controls, generator }),
      best: ranking.best(own.trials),
    });
  });
  const ends = [];
  while (tasks.length > 0) ends.push(...(await searchInParallel(search, tasks.splice(0, STARTS_AT_A_TIME))));
  return ends.reduce((best, end) => (ranking.isBetter(end.best, best.best) ? end : best)).ending;
}
