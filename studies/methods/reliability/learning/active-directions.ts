// The few directions along which a margin changes most, from the guide's gradients at the medians and near the limit:
// an active subspace (Constantine, Dow and Wang, 2014). Kriging may take them in place of the variables, or beside them,
// where the runs' own values make that likelier. What they leave out is independent of them, and so counts as noise.
import { addScaled, clamp, dot, norm, scaled, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { normalPoints } from '../../designs/normal-points.js';
import type { Views } from '../../surrogates/chosen-kriging.js';
import type { Guide } from '../guide.js';
import type { ModelLimitState } from '../limit-state.js';

/** Gradients near the limit, shared among the modes, but at least one for each. */
const NEAR_LIMIT = 3;
/** As a beta. A slope further out than this says little of the limit, and its run may well fail. */
const FARTHEST = 4;
const MOST_DIRECTIONS = 3;
/** The sine of the angle by which a gradient must leave the directions so far to add one. */
const LEAST_TURN = 0.05;

/** For each mode, orthonormal and the chief one first. A mode without any slope has none. */
export async function activeDirections(
  guide: Guide,
  state: ModelLimitState,
  generator: Generator,
): Promise<Vector[][]> {
  const { dimension } = state;
  const [origin] = await guide([new Float64Array(dimension)], state);
  if (!origin) return [];
  const planes = origin.gradients.flatMap((gradient, mode) => {
    const size = norm(gradient);
    return size > 0
      ? { normal: scaled(gradient, -1 / size), beta: clamp(origin.modes[mode] / size, -FARTHEST, FARTHEST) }
      : [];
  });
  const onPlanes = planes.flatMap(({ normal, beta }) =>
    normalPoints(Math.ceil(NEAR_LIMIT / planes.length), dimension, generator).map((u) =>
      addScaled(u, beta - dot(normal, u), normal),
    ),
  );
  const found = [origin, ...(await guide(onPlanes, state))];
  return origin.gradients.map((_, mode) => spanning(found.map(({ gradients }) => gradients[mode])));
}

/** The gradients' mean direction, and then by Gram and Schmidt the largest of what each leaves. */
function spanning(gradients: readonly Vector[]): Vector[] {
  let rests = gradients.filter((each) => norm(each) > 0).map((each) => scaled(each, 1 / norm(each)));
  const directions: Vector[] = [];
  let next = rests.reduce((sum, each) => addScaled(sum, 1, each), new Float64Array(gradients[0].length));
  while (directions.length < MOST_DIRECTIONS && norm(next) > LEAST_TURN) {
    const direction = scaled(next, 1 / norm(next));
    directions.push(direction);
    rests = rests.map((rest) => addScaled(rest, -dot(rest, direction), direction));
    next = rests.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  }
  return directions;
}

/** The points along the directions alone, and along them and every axis. */
export function viewsAlong(directions: readonly Vector[], points: readonly Vector[]): Views {
  if (directions.length === 0) return [];
  const along = points.map((u) => Float64Array.from(directions, (direction) => dot(direction, u)));
  return [along, along.map((each, row) => Float64Array.of(...each, ...points[row]))];
}
