// The least value of a cheap function in a box, by BFGS with a weak Wolfe line search, which gets along kinks too (Lewis
// and Overton 2013). The box is mapped by sines, which leaves no bounds, and gradients are forward differences.
import { addScaled, clamp, dot, norm, scaled, vectorOf, type Vector } from './dense.js';

type Point = readonly number[];

/** With a point to search from, which may lie outside it. */
export type Box = Record<'lower' | 'upper' | 'start', Point>;

/** In the sines' arguments. */
const DIFFERENCE = 1e-8;
const WOLFE = { decrease: 1e-4, curvature: 0.7 };
const MOST_TRIES = 30;
/** The start keeps this share of the box from its sides, where a sine has no slope. */
const INSIDE = 0.01;
/** An end within this share of a side is put on it. */
const ON_SIDE = 1e-5;

interface Iterate {
  z: Vector;
  value: number;
  gradient: Vector;
}

function lineSearch(
  from: Iterate,
  direction: Vector,
  iterateAt: (z: Vector, most: number) => Iterate | undefined,
): Iterate | undefined {
  const slope = dot(from.gradient, direction);
  let [low, high, lower] = [0, Infinity, undefined as Iterate | undefined];
  for (let [tries, t] = [0, Math.min(1, 1 / norm(direction))]; tries < MOST_TRIES && slope < 0; tries++) {
    const next = iterateAt(addScaled(from.z, t, direction), from.value + WOLFE.decrease * t * slope);
    if (!next) high = t;
    else if (dot(next.gradient, direction) >= WOLFE.curvature * slope) return next;
    else [low, lower] = [t, next];
    t = high < Infinity ? (low + high) / 2 : 2 * t;
  }
  return lower;
}

function updateInverse(inverse: Vector[], step: Vector, change: Vector): void {
  const curvature = dot(step, change);
  if (!(curvature > 0)) return;
  const image = vectorOf(step.length, (i) => dot(inverse[i], change));
  const factor = 1 + dot(change, image) / curvature;
  inverse.forEach((row, i) => {
    for (let j = 0; j < row.length; j++)
      row[j] += (factor * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature;
  });
}

/** `valuesAt` takes several points at a time, and may give NaN. It ends when the steps gain less than `negligible`. */
export function boxMinimum(
  valuesAt: (points: Point[]) => number[],
  { lower, upper, start }: Box,
  negligible: number,
): Point {
  const size = start.length;
  const pointOf = (z: Vector, snap = 0): Point =>
    lower.map((low, axis) => {
      const share = (1 + Math.sin(z[axis])) / 2;
      return share < snap ? low : share > 1 - snap ? upper[axis] : low + share * (upper[axis] - low);
    });
  const iterateAt = (z: Vector, most: number): Iterate | undefined => {
    const [value] = valuesAt([pointOf(z)]);
    if (!(value < most)) return undefined;
    const moved = valuesAt(start.map((_, axis) => pointOf(z.with(axis, z[axis] + DIFFERENCE))));
    return { z, value, gradient: vectorOf(size, (axis) => (moved[axis] - value) / DIFFERENCE) };
  };
  const shareOf = (axis: number): number => (start[axis] - lower[axis]) / (upper[axis] - lower[axis] || 1);
  const first = vectorOf(size, (axis) => Math.asin(2 * clamp(shareOf(axis), INSIDE, 1 - INSIDE) - 1));
  let current = iterateAt(first, Infinity);
  if (!current) return start;
  const firstLength = 0.3 / norm(current.gradient);
  const inverse = start.map((_, i) => vectorOf(size, (j) => (i === j ? firstLength : 0)));
  for (let [count, idle] = [0, 0]; count < 50 + 25 * size && idle < 5 + size; count++) {
    const { z, value, gradient }: Iterate = current;
    const direction = scaled(
      vectorOf(size, (i) => dot(inverse[i], gradient)),
      -1,
    );
    const next = lineSearch(current, direction, iterateAt);
    if (!next) break;
    updateInverse(inverse, addScaled(next.z, -1, z), addScaled(next.gradient, -1, gradient));
    idle = value - next.value < negligible ? idle + 1 : 0;
    current = next;
  }
  return pointOf(current.z, ON_SIDE);
}
