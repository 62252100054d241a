// The velocities from which a step's iteration starts.
import { boundsOf, dot, norm, scale, subtract } from '../../src/mesh/triangle-mesh.js';
import type { Equations } from './equations.js';
import { DOFS, translationOf } from './kernel.js';

/** A loose tool is brought to the sheet in strides of this share of the thickness. */
const STRIDE = 0.05;

/** The guess, or else the last step's velocities, scaled as the prescribed ones have changed. */
export function predict({ past, prescribed, weights }: Equations, into: Float64Array, guess?: Float64Array): void {
  const known = guess ?? past.velocities;
  let [product, square] = [0, 0];
  for (let k = 0; k < into.length; k++) {
    if (weights[k] > 0) continue;
    product += prescribed[k] * known[k];
    square += known[k] ** 2;
  }
  const factor = square > 0 ? Math.min(Math.max(product / square, 0), 4) : 1;
  for (let k = 0; k < into.length; k++) into[k] = weights[k] > 0 ? factor * known[k] : prescribed[k];
}

/** No tool is further from the sheet than this. */
function extentOf({ model }: Equations): number {
  const boxes = [model.sheet, ...model.tools].map(({ coordinates }) => boundsOf(coordinates));
  const { low, high } = boundsOf(boxes.flatMap((box) => [...box.low, ...box.high]));
  return 2 * norm(subtract(high, low));
}

/**
 * Nothing resists a force-driven tool that is clear of the sheet, so no iteration could place it. This moves it along
 * its force until the sheet or a stop pushes back. Returns false if that never happens.
 */
export function bringToSheet(equations: Equations, tool: number, velocities: Float64Array): boolean {
  const { nodeCount, applied, weights, duration, scales } = equations;
  const node = nodeCount + tool;
  const free = translationOf(weights, node);
  const force = translationOf(applied, node);
  if (norm(free) === 0) return true;
  const coasts = norm(force) === 0 || norm(translationOf(velocities, node)) * duration > scales.elementSize / 2;
  if (coasts) for (let axis = 0; axis < 3; axis++) if (free[axis]) velocities[DOFS * node + axis] = 0;
  if (norm(force) === 0) return true;

  const stride = STRIDE * scales.thickness;
  const change = scale(force, stride / (norm(force) * duration));
  for (let travel = 0, limit = stride; travel <= limit; travel += stride) {
    equations.evaluateContact(velocities);
    if (dot(translationOf(equations.contactForces, node), force) < 0 || equations.stopSprings.carries(tool))
      return true;
    if (travel === 0) limit = extentOf(equations);
    for (let axis = 0; axis < 3; axis++) velocities[DOFS * node + axis] += change[axis];
  }
  return false;
}
