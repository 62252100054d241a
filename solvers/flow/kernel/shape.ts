// An element's geometry at one time.
import { Real, splat, sqrt } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { Vec, triple, vecAt } from './algebra';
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

/** Sets the axes and the gradients for the corners at these positions, and returns the area over the initial one. */
export function findFrame(element: Element, corners: Vec): Real {
  const initialX = vecAt(element, offsetof<Element>('gradientX0'));
  const initialY = vecAt(element, offsetof<Element>('gradientY0'));
  const side1 = at(corners, 1) - corners;
  const side2 = at(corners, 2) - corners;
  // The columns of the deformation gradient.
  const f1 = side1 * initialX.y + side2 * initialX.z;
  const f2 = side1 * initialY.y + side2 * initialY.z;
  const area = f1.cross(f2);
  const areaRatio = sqrt(area.dot(area));
  const perArea = splat(1) / areaRatio;
  const normal = area * perArea;
  const turned = f1 + f2.cross(normal);
  axes.set(turned * (splat(1) / sqrt(turned.dot(turned))));
  at(axes, 1).set(normal.cross(axes));
  at(axes, 2).set(normal);
  // The inverse of the stretch tensor.
  const xx = f2.dot(at(axes, 1)) * perArea;
  const yy = f1.dot(axes) * perArea;
  const xy = -f2.dot(axes) * perArea;
  gradientX.set(initialX * xx + initialY * xy);
  gradientY.set(initialX * xy + initialY * yy);
  return areaRatio;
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
