// An element's geometry at one time, and the matrices that turn local velocities into rates of strain and curvature.
import { Real, splat, sqrt } from '../../wasm/kernel/lanes';
import { at } from '../../wasm/kernel/structs';
import { Vec, vecAt } from './algebra';
import { Element } from './element';

/** The material axes, turned by the rotation of the polar decomposition, and the normal. */
export const axes = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));
/** The gradients of the three shape functions along the first two axes. */
export const gradientX = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
export const gradientY = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
/** Entry `2 * corner + k` is the strain rate for a unit velocity along axis k. */
export const stretching = changetype<Vec>(memory.data(6 * offsetof<Vec>(), 16));
/**
 * Entry `9 * place + 3 * corner + k` is the curvature rate for a unit velocity along the normal (k = 0), or about
 * one of the first two axes. Place p lies at 2/3 of corner p and 1/6 of the others.
 */
export const bending = changetype<Vec>(memory.data(27 * offsetof<Vec>(), 16));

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
  for (let corner = 0; corner < 3; corner++) {
    at(stretching, 2 * corner).assign(gradientX.part(corner), splat(0), gradientY.part(corner));
    at(stretching, 2 * corner + 1).assign(splat(0), gradientY.part(corner), gradientX.part(corner));
  }
  return areaRatio;
}

/**
 * The slopes are linear, plus a quadratic bubble along each edge whose size makes the edge's mean shear zero:
 * -3/2 (w[j] - w[i] + (slope[i] + slope[j]) . edge / 2) / edge^2.
 */
export function findBending(): void {
  const doubleArea = splat(1) / (gradientX.x * gradientY.y - gradientY.x * gradientX.y);
  // Edge k lies opposite corner k.
  const edgeX = gradientY * doubleArea;
  const edgeY = gradientX * -doubleArea;
  const bubbles = changetype<Vec>(memory.data(9 * offsetof<Vec>(), 16));
  for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
    const dx = edgeX.part(k);
    const dy = edgeY.part(k);
    // The bubble 4 ξi ξj has the gradient 4 (ξi grad ξj + ξj grad ξi), and each ξ is 1/6 or 1/6 + 1/2.
    const size = splat(-3) / (dx * dx + dy * dy);
    const fromI = (at(stretching, 2 * i) * dx + at(stretching, 2 * i + 1) * dy) * size;
    const fromJ = (at(stretching, 2 * j) * dx + at(stretching, 2 * j + 1) * dy) * size;
    const opposite = (fromI + fromJ) * splat(1.0 / 3);
    at(bubbles, 3 * k + k).set(opposite);
    at(bubbles, 3 * i + k).set(opposite + fromJ);
    at(bubbles, 3 * j + k).set(opposite + fromI);
  }
  const halfX = edgeX * splat(0.5);
  const halfY = edgeY * splat(0.5);
  for (let corner = 0, ending = 1, starting = 2; corner < 3; ending = starting, starting = corner++) {
    for (let place = 0; place < 3; place++) {
      const a = at(bubbles, 3 * place + ending);
      const b = at(bubbles, 3 * place + starting);
      const columns = at(bending, 9 * place + 3 * corner);
      columns.set(a - b);
      at(columns, 1).set(a * -halfY.part(ending) - b * halfY.part(starting) - at(stretching, 2 * corner + 1));
      at(columns, 2).set(a * halfX.part(ending) + b * halfX.part(starting) + at(stretching, 2 * corner));
    }
  }
}
