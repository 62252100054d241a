// Points in the plane, and simple polygons as lists of their corners.
export type Point = readonly [x: number, y: number];

export const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

export const between = (a: Point, b: Point, share: number): Point => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

/** Twice the triangle's area, positive where it turns counter-clockwise. */
export const turn = (a: readonly number[], b: readonly number[], c: readonly number[]): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** A triangle's least height over its longest side; negative where it turns clockwise. */
export const aspectRatio = (a: Point, b: Point, c: Point): number =>
  turn(a, b, c) / Math.max(distance(a, b), distance(b, c), distance(c, a)) ** 2;

/** The unit vector `share` of the way from the x axis to the y axis, exactly on them at 0 and 1. */
export const quarterTurn = (share: number): Point => [
  Math.sin(((1 - share) * Math.PI) / 2),
  Math.sin((share * Math.PI) / 2),
];

/** `count + 1` shares, evenly from 0 to 1. */
export const shares = (count: number): number[] => Array.from({ length: count + 1 }, (_, index) => index / count);

export const sidesOf = (polygon: readonly Point[]): [Point, Point][] =>
  polygon.map((corner, index) => [corner, polygon[(index + 1) % polygon.length]]);

export const signedArea = (polygon: readonly Point[]): number =>
  sidesOf(polygon).reduce((sum, [a, b]) => sum + turn([0, 0], a, b) / 2, 0);

export function encloses(sides: readonly [Point, Point][], point: Point): boolean {
  const crossed = sides.filter(
    ([a, b]) => a[1] > point[1] !== b[1] > point[1] && turn(a, b, point) > 0 === b[1] > a[1],
  );
  return crossed.length % 2 === 1;
}

export function distanceToSide([a, b]: readonly [Point, Point], point: Point): number {
  const along = ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / distance(a, b) ** 2;
  return distance(point, between(a, b, Math.min(1, Math.max(0, along))));
}
