// From the points that the user gives to the polygon that is meshed.
import { between, distance, distanceToSide, shares, sidesOf, signedArea, turn, type Point } from '../../mesh/plane.js';
import { rounded } from '../../text/wording.js';
import { mirroredAxes, type Tooling } from '../input/schema.js';
import { ToolingError } from '../input/values.js';

export const placeOf = (point: Point): string => `[${point.map((value) => rounded(value, 4)).join(', ')}]`;

const toleranceOf = (points: readonly Point[]): number =>
  1e-6 * Math.max(...points.map((point) => distance(point, points[0])));

const withValue = ([x, y]: Point, axis: number, value: number): Point => (axis === 0 ? [value, y] : [x, value]);

/** The whole part's corners, counter-clockwise. */
export function wholeOutline(tooling: Tooling): Point[] {
  const [given, axes] = [tooling.blank.outline!, mirroredAxes(tooling)];
  const tolerance = toleranceOf(given);
  const snapped = axes.reduce<readonly Point[]>(
    (points, axis) => points.map((point) => (Math.abs(point[axis]) <= tolerance ? withValue(point, axis, 0) : point)),
    given,
  );
  const whole = axes.reduce(completed, withoutRepeats(snapped));
  checkSimple(whole, tolerance);
  if (signedArea(whole) < 0) whole.reverse();
  for (const axis of axes) checkMirrors(whole, axis, 100 * tolerance);
  return whole;
}

/** The modelled shares of a tooling's outline and of the nominal one, counter-clockwise and corner for corner. */
export function modelledOutlines(tooling: Tooling, nominal: Tooling, elementSize: number): [Point[], Point[]] {
  const [own, usual] = [tooling, nominal].map(wholeOutline);
  const share = (corners: Point[]): Point[] => {
    const polygon = tooling.blank.smooth ? curveThrough(corners, usual, elementSize) : corners;
    const tolerance = toleranceOf(polygon);
    if (tooling.blank.smooth) checkSimple(polygon, tolerance);
    return mirroredAxes(tooling).reduce((part, axis) => positiveSide(part, axis, tolerance), polygon);
  };
  const shapes = own.length === usual.length ? [own, usual].map(share) : [];
  if (shapes.length > 0 && shapes[0].length === shapes[1].length) return [shapes[0], shapes[1]];
  throw new ToolingError(
    'blank.outline',
    'gains or loses a corner as it varies; keep its points apart, and each on its own side of a symmetry plane',
  );
}

const withoutRepeats = (points: readonly Point[]): Point[] =>
  sidesOf(points).flatMap(([a, b]) => (distance(a, b) > 0 ? [a] : []));

/** Points that lie on one side of a plane, and leave it once and come back once, are joined by their mirror images. */
function completed(points: Point[], axis: number, _: number, axes: readonly number[]): Point[] {
  if (points.some((point) => point[axis] < 0)) return points;
  // A quarter's edge may be listed from one plane to the other, without the centre that closes it.
  const isOpenQuarter = axes.length === 2 && axis === 0 && points.every(([x, y]) => y >= 0 && x + y > 0);
  const ring = isOpenQuarter ? closedAtCentre(points) : points;
  const starts = [...ring.keys()].filter((k) => ring[k][axis] === 0 && ring[(k + 1) % ring.length][axis] !== 0);
  if (starts.length !== 1) return points;
  const turned = [...ring.slice(starts[0]), ...ring.slice(0, starts[0])];
  const end = turned.findIndex((point, k) => k > 0 && point[axis] === 0);
  if (end < 0) return points;
  const images = turned.slice(1, end).map((point) => withValue(point, axis, -point[axis]));
  return [...turned.slice(0, end + 1), ...images.reverse()];
}

function closedAtCentre(points: Point[]): Point[] {
  const gap = sidesOf(points).findIndex(([a, b]) => (a[0] === 0 && b[1] === 0) || (a[1] === 0 && b[0] === 0));
  return gap < 0 ? points : points.toSpliced(gap + 1, 0, [0, 0]);
}

/**
 * A closed cubic spline, cut into sides of about `size`. Its tangent at a point is that of the parabola through the
 * point and its neighbours. The nominal chords are its parameter, so it is linear in the points.
 */
function curveThrough(points: readonly Point[], nominal: readonly Point[], size: number): Point[] {
  const chords = sidesOf(nominal).map(([a, b]) => distance(a, b));
  const slopes = sidesOf(points).map(([a, b], k): Point => [(b[0] - a[0]) / chords[k], (b[1] - a[1]) / chords[k]]);
  const tangents = slopes.map((slope, k) =>
    between(slopes.at(k - 1)!, slope, chords.at(k - 1)! / (chords.at(k - 1)! + chords[k])),
  );
  return sidesOf(tangents).flatMap(([start, end], k) =>
    shares(Math.max(1, Math.round(chords[k] / size)))
      .slice(0, -1)
      .map((t): Point => {
        const along = (axis: number): number => {
          const bulge = (1 - t) * (start[axis] - slopes[k][axis]) - t * (end[axis] - slopes[k][axis]);
          return points[k][axis] + chords[k] * t * (slopes[k][axis] + (1 - t) * bulge);
        };
        return [along(0), along(1)];
      }),
  );
}

function checkSimple(polygon: readonly Point[], tolerance: number): void {
  const sides = sidesOf(polygon);
  const straddles = ([a, b]: Point[], [c, d]: Point[]): boolean => turn(a, b, c) * turn(a, b, d) < -(tolerance ** 4);
  const touches = (side: [Point, Point], [corner]: Point[]): boolean =>
    !side.includes(corner) && distanceToSide(side, corner) <= tolerance;
  const meet = (a: [Point, Point], b: [Point, Point]): boolean => (straddles(a, b) && straddles(b, a)) || touches(a, b);
  const faulty = sides.find((side) => sides.some((other) => meet(side, other)));
  if (!faulty && polygon.length > 2) return;
  const place = faulty ? ` between ${faulty.map(placeOf).join(' and ')}` : '';
  throw new ToolingError(
    'blank.outline',
    `crosses or touches itself${place}; its points must run in order round the blank`,
  );
}

function checkMirrors(polygon: readonly Point[], axis: number, tolerance: number): void {
  const sides = sidesOf(polygon);
  for (const point of [...polygon, ...sides.map(([a, b]) => between(a, b, 0.5))]) {
    if (sides.some((side) => distanceToSide(side, withValue(point, axis, -point[axis])) <= tolerance)) continue;
    throw new ToolingError(
      'blank.outline',
      `does not mirror about ${'xy'[axis]} = 0 at ${placeOf(point)}; give the whole part's outline, ` +
        'or the share on the positive side with both its ends on the symmetry planes, or use symmetry: whole',
    );
  }
}

function positiveSide(polygon: readonly Point[], axis: number, tolerance: number): Point[] {
  const onPlane = (point: Point): Point => withValue(point, axis, 0);
  const snapped = polygon.map((corner) => (Math.abs(corner[axis]) <= tolerance ? onPlane(corner) : corner));
  return sidesOf(snapped).flatMap(([a, b]) => [
    ...(a[axis] >= 0 ? [a] : []),
    ...(a[axis] * b[axis] < 0 ? [onPlane(between(a, b, a[axis] / (a[axis] - b[axis])))] : []),
  ]);
}
