import type { Coordinates } from '../gradients/space.js';
import { inLockstep } from './lockstep.js';
import { pointNear, spreadPoints } from './methods/draws.js';
import type { Controls, LocalMethod } from './methods/method.js';
import { closeIn } from './methods/random-search.js';
import { distance, hasValues, type Trial } from './problem.js';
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
async function footing(
  search: Search,
  start: Coordinates,
  method: LocalMethod,
  { generator }: Controls,
): Promise<Trial> {
  let trials = await search.evaluate([start], method.usesGradients);
  for (let radius = 0.1; !trials.some(hasValues); radius = Math.min(0.5, 3 * radius)) {
    trials = await search.evaluate(
      Array.from({ length: ESCAPE_DRAWS }, () => pointNear(start, radius, generator)),
      method.usesGradients,
    );
  }
  return search.judge.leader(trials);
}

/** The first steps of NLopt's methods without gradients. Taken together here, they run in parallel. */
function firstSteps({ at }: Trial): Coordinates[] {
  return at.map((value, axis) => {
    const step = [1 - value, value].reduce((most, room) => (room > 0 && room < most ? 0.75 * room : most), 0.25);
    return at.with(axis, value + step <= 1 ? value + step : value - step);
  });
}

async function measureScales(search: Search, from: Trial, method: LocalMethod): Promise<void> {
  const [slopes] = method.usesGradients ? await search.slopes([from]) : [];
  if (slopes) search.judge.measureSlopes(from, slopes);
  else search.judge.measureSample([from, ...(await search.evaluate(firstSteps(from)))]);
}

/** Descends again and again, since a method may stop early, until a fresh descent stays where it is. */
export async function localSearch(
  search: Search,
  start: Coordinates,
  method: LocalMethod,
  controls: Controls,
): Promise<Ending> {
  const { judge, problem, dimension } = search;
  const { tolerance } = controls;
  const gains = (next: Trial, last: Trial): boolean =>
    judge.isBetter(next, last) &&
    (judge.violation(next) < judge.violation(last) / 2 || judge.merit(last) - judge.merit(next) > tolerance ** 1.5);
  const first = search.trials.length;
  const best = (): Trial => judge.best([from, ...search.trials.slice(first)]);
  let from = await footing(search, start, method, controls);
  for (let count = 0; count < MOST_DESCENTS; count++) {
    const before = best();
    const end = await method.descend(search, from, tolerance);
    const blocked =
      search.trials.some((trial) => !hasValues(trial) && distance(trial.at, end.at) < BLOCKING * tolerance) ||
      (method.usesGradients && !(await search.slopes([end]))[0]);
    if (blocked) {
      const closing = { from: best(), size: 2 * dimension + 2, lastRadius: 10 * tolerance };
      await closeIn(search, { ...closing, evaluations: (problem.costly ? 3 : 300) * closing.size }, controls);
    }
    const settled = count > 0 || distance(end.at, from.at) < tolerance || (problem.costly && !method.usesGradients);
    if (settled && (count === 0 ? !blocked : !gains(best(), before))) return blocked ? 'blocked' : 'converged';
    from = blocked || judge.merit(best()) < judge.merit(end) ? best() : end;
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
  const { judge, problem, dimension } = search;
  const first = await footing(search, problem.start, method, controls);
  await measureScales(search, first, method);
  const points = [first.at, ...spreadPoints(dimension, starts - 1, controls.generator)];
  const tasks = points.map((start) => {
    const generator = controls.generator.split();
    return async (lane: Search) => ({
      ending: await localSearch(lane, start, method, { ...controls, generator }),
      best: judge.best(lane.trials),
    });
  });
  const ends = [];
  while (tasks.length > 0) ends.push(...(await inLockstep(search, tasks.splice(0, STARTS_AT_A_TIME))));
  return ends.reduce((best, end) => (judge.isBetter(end.best, best.best) ? end : best)).ending;
}
