// An element's geometry at one time.
import { Real, splat, sqrt } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { Gradients, turnGradients } from '../../materials/kernel/polar-frame';
import { Vec, triple } from './algebra';
import { Element } from './element';

/** The material axes, turned by the rotation of the polar decomposition, and the normal. */
export const axes = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));
/** The gradients of the three shape functions along the first two axes. */
export const gradientX = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
export const gradientY = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
/** The edge opposite each corner, along the first two axes. */
export const edgeX = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
export const edgeY = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
/** Entry `3 * place + edge` is the curvature for a unit gap. Place p lies at 2/3 of corner p and 1/6 of the others. */
export const bubbles = changetype<Vec>(memory.data(9 * offsetof<Vec>(), 16));

const turned = changetype<Gradients>(memory.data(offsetof<Gradients>(), 16));

/** Sets the axes and the gradients for the corners at these positions, and returns the area over the initial one. */
export function findFrame(element: Element, corners: Vec): Real {
  const blank = changetype<Gradients>(addressOf(element) + offsetof<Element>('blank1x'));
  const e1 = at(corners, 1) - corners;
  const e2 = at(corners, 2) - corners;
  const area = e1.cross(e2);
  const doubleArea = sqrt(area.dot(area));
  const perBlankArea = blank.x1 * blank.y2 - blank.y1 * blank.x2;
  const sense = splat(1) | (perBlankArea & splat(-0.0));
  turnGradients(blank, e1.dot(e1), e1.dot(e2), e2.dot(e2), sense * doubleArea, turned);
  gradientX.set(triple<Real>(-(turned.x1 + turned.x2), turned.x1, turned.x2) * sense);
  gradientY.set(triple<Real>(-(turned.y1 + turned.y2), turned.y1, turned.y2) * sense);
  axes.set(e1 * gradientX.y + e2 * gradientX.z);
  at(axes, 1).set(e1 * gradientY.y + e2 * gradientY.z);
  at(axes, 2).set(axes.cross(at(axes, 1)));
  return sense * doubleArea * perBlankArea;
}

/**
 * The slopes are linear, plus a quadratic bubble along each edge whose size makes the edge's mean shear zero. It is
 * -3/2 gap / edge^2, where gap = w[j] - w[i] + (slope[i] + slope[j]) . edge / 2, and the slope is (spin y, -spin x).
 */
export function findBubbles(): void {
  const doubleArea = splat(1) / (gradientX.x * gradientY.y - gradientY.x * gradientX.y);
  edgeX.set(gradientY * doubleArea);
  edgeY.set(gradientX * -doubleArea);
  findBubble(0, 1, 2);
  findBubble(1, 2, 0);
  findBubble(2, 0, 1);
}

function findBubble(k: i32, i: i32, j: i32): void {
  const dx = edgeX.part(k);
  const dy = edgeY.part(k);
  // The bubble 4 ξi ξj has the gradient 4 (ξi grad ξj + ξj grad ξi), and each ξ is 1/6 or 1/6 + 1/2.
  const size = splat(-3) / (dx * dx + dy * dy);
  const fromI = slopeCurvature(i, dx * size, dy * size);
  const fromJ = slopeCurvature(j, dx * size, dy * size);
  const opposite = (fromI + fromJ) * splat(1.0 / 3);
  at(bubbles, 3 * k + k).set(opposite);
  at(bubbles, 3 * i + k).set(opposite + fromJ);
  at(bubbles, 3 * j + k).set(opposite + fromI);
}

/** The symmetric gradient of a vector that is (x, y) at one corner and falls linearly to zero at the others. */
function slopeCurvature(corner: i32, x: Real, y: Real): Vec {
  const gx = gradientX.part(corner);
  const gy = gradientY.part(corner);
  return triple<Real>(gx * x, gy * y, gy * x + gx * y);
}

/** The symmetric gradient of the linear field whose two components at the corners are `x` and `y`. */
export function symmetricGradient(x: Vec, y: Vec): Vec {
  return triple<Real>(gradientX.dot(x), gradientY.dot(y), gradientY.dot(x) + gradientX.dot(y));
}

/** From the corners to the edges opposite them, or back: the sum and the difference of the next two values. */
export function sumOfOthers(values: Vec): Vec {
  return triple<Real>(values.y + values.z, values.z + values.x, values.x + values.y);
}

export function differenceOfOthers(values: Vec): Vec {
  return triple<Real>(values.z - values.y, values.x - values.z, values.y - values.x);
}
