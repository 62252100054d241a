export type Point = readonly [x: number, y: number];

export const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

export const between = (a: Point, b: Point, share: number): Point => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

/** Twice the triangle's area, positive where it turns counter-clockwise. */
export const turn = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** The unit vector `share` of the way from the x axis to the y axis, exactly on them at 0 and 1. */
export const quarterTurn = (share: number): Point => [
  Math.sin(((1 - share) * Math.PI) / 2),
  Math.sin((share * Math.PI) / 2),
];

/** `count + 1` shares, evenly from 0 to 1. */
export const shares = (count: number): number[] => Array.from({ length: count + 1 }, (_, index) => index / count);
