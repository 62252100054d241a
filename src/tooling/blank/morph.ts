// Carries the nodes of a nominal polygon's mesh over to a changed polygon with the same corners.
import { between, distance, sidesOf, turn, type Point } from '../../mesh/plane.js';
import { CORE, coreShare } from './core.js';

const CENTRE: Point = [0, 0];
/** Wider than a rectangle's, since an outline is shaped over a range, and its flange must take that up. */
const SLACK = 0.09;
/** The sine of the least angle between a side and a ray from the centre, below which rays would shear the mesh. */
const LEAST_SINE = 0.3;

type Side = [Point, Point];

/** Gives the new place of any node that is not on the cut edge. Both polygons run counter-clockwise. */
export function morph(
  nominal: readonly Point[],
  polygon: readonly Point[],
  mirroredAxes: readonly number[],
): (point: Point) => Point {
  const [from, to] = [sidesOf(nominal), sidesOf(polygon)];
  const cut = [...from.keys()].filter((k) => !liesOnPlane(from[k], mirroredAxes));
  const facesCentre = ([a, b]: Side): boolean =>
    turn(CENTRE, a, b) > LEAST_SINE * distance(a, b) * Math.max(Math.hypot(...a), Math.hypot(...b));
  const move = cut.every((k) => facesCentre(from[k]))
    ? alongRays(
        cut.map((k) => from[k]),
        cut.map((k) => to[k]),
        mirroredAxes.length === 0,
      )
    : (point: Point): Point => byMeanValues(point, from, to);
  return (point) => {
    const [x, y] = move(point).map((value, axis) => (mirroredAxes.includes(axis) && point[axis] === 0 ? 0 : value));
    return [x, y];
  };
}

export const liesOnPlane = ([a, b]: Side, mirroredAxes: readonly number[]): boolean =>
  mirroredAxes.some((axis) => a[axis] === 0 && b[axis] === 0);

/**
 * A node follows the point of the edge that lies straight outward from it. So a corner can open until it is straight,
 * which no smooth map allows. The core is a disc.
 */
function alongRays(from: readonly Side[], to: readonly Side[], mayTurn: boolean): (point: Point) => Point {
  const core =
    CORE * Math.min(...from.map(([a]) => Math.hypot(...a)), ...from.map(([a, b]) => Math.hypot(...between(a, b, 0.5))));
  const [cos, sin] = mayTurn ? meanTurn(from, to) : [1, 0];
  return (point) => {
    const radius = Math.hypot(...point);
    if (radius === 0) return point;
    const side = from.findIndex(([a, b]) => turn(CENTRE, a, point) >= 0 && turn(CENTRE, b, point) <= 0);
    const [before, after] = from[side].map((corner) => turn(CENTRE, corner, point));
    const [edge, moved] = [from[side], to[side]].map(([a, b]) => between(a, b, before / (before - after)));
    const fill = core / Math.hypot(...moved);
    // The disc fills little of the way to a corner, so only an edge that crowds it makes it give.
    const scale = (Math.min(radius, core) / radius) * Math.min(coreShare(fill, SLACK) / fill, 1);
    const inner: Point = [scale * (cos * point[0] - sin * point[1]), scale * (sin * point[0] + cos * point[1])];
    return between(inner, moved, Math.max(radius - core, 0) / (Math.hypot(...edge) - core));
  };
}

/** The cosine and sine of the turn about the centre that fits best. The core turns with a blank that is turned whole. */
function meanTurn(from: readonly Side[], to: readonly Side[]): Point {
  const along = from.reduce((sum, [a], k) => sum + a[0] * to[k][0][0] + a[1] * to[k][0][1], 0);
  const across = from.reduce((sum, [a], k) => sum + turn(CENTRE, a, to[k][0]), 0);
  return [along / Math.hypot(along, across), across / Math.hypot(along, across)];
}

/** Mean value coordinates (Floater, 2003) make a point a linear function of any simple polygon's corners. */
function byMeanValues(point: Point, from: readonly Side[], to: readonly Side[]): Point {
  const halfAngleTangents: number[] = [];
  for (const [k, [a, b]] of from.entries()) {
    const [toA, toB] = [distance(point, a), distance(point, b)];
    if (toA + toB <= (1 + 1e-12) * distance(a, b)) return between(...to[k], toA / (toA + toB));
    const product = (a[0] - point[0]) * (b[0] - point[0]) + (a[1] - point[1]) * (b[1] - point[1]);
    halfAngleTangents.push(turn(point, a, b) / (toA * toB + product));
  }
  const weights = from.map(
    ([corner], k) => (halfAngleTangents.at(k - 1)! + halfAngleTangents[k]) / distance(point, corner),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const along = (axis: number): number => to.reduce((sum, [corner], k) => sum + weights[k] * corner[axis], 0) / total;
  return [along(0), along(1)];
}
