import { between, distance, distanceToSide, sidesOf, signedArea, turn, type Point } from '../../mesh/plane.js';
import { ToolingError } from '../input/values.js';

/** The share of the whole part's outline that the model holds, counter-clockwise. */
export function modelledOutline(given: readonly Point[], mirroredAxes: readonly number[]): Point[] {
  const whole = sidesOf(given).flatMap(([a, b]) => (distance(a, b) > 0 ? [a] : []));
  const tolerance = 1e-6 * Math.sqrt(Math.abs(signedArea(whole)));
  checkSimple(whole, tolerance);
  if (signedArea(whole) < 0) whole.reverse();
  for (const axis of mirroredAxes) checkMirrors(whole, axis, 100 * tolerance);
  return mirroredAxes.reduce((polygon, axis) => positiveSide(polygon, axis, tolerance), whole);
}

function checkSimple(polygon: readonly Point[], tolerance: number): void {
  const sides = sidesOf(polygon);
  const straddles = ([a, b]: Point[], [c, d]: Point[]): boolean => turn(a, b, c) * turn(a, b, d) < 0;
  const touches = (side: [Point, Point], [corner]: Point[]): boolean =>
    !side.includes(corner) && distanceToSide(side, corner) <= tolerance;
  const meet = (a: [Point, Point], b: [Point, Point]): boolean => (straddles(a, b) && straddles(b, a)) || touches(a, b);
  if (tolerance === 0 || sides.some((side) => sides.some((other) => meet(side, other)))) {
    throw new ToolingError('blank.outline', 'crosses or touches itself; list its corners in order round the blank');
  }
}

function checkMirrors(polygon: readonly Point[], axis: number, tolerance: number): void {
  const sides = sidesOf(polygon);
  for (const [x, y] of [...polygon, ...sides.map(([a, b]) => between(a, b, 0.5))]) {
    const image: Point = axis === 0 ? [-x, y] : [x, -y];
    if (sides.some((side) => distanceToSide(side, image) <= tolerance)) continue;
    throw new ToolingError(
      'blank.outline',
      `does not mirror about ${'xy'[axis]} = 0 at [${x}, ${y}]; give the whole part's outline, or use symmetry: whole`,
    );
  }
}

function positiveSide(polygon: readonly Point[], axis: number, tolerance: number): Point[] {
  const onPlane = ([x, y]: Point): Point => (axis === 0 ? [0, y] : [x, 0]);
  const snapped = polygon.map((corner) => (Math.abs(corner[axis]) <= tolerance ? onPlane(corner) : corner));
  return sidesOf(snapped).flatMap(([a, b]) => [
    ...(a[axis] >= 0 ? [a] : []),
    ...(a[axis] * b[axis] < 0 ? [onPlane(between(a, b, a[axis] / (a[axis] - b[axis])))] : []),
  ]);
}
