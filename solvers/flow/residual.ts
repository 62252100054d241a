import type { Equations } from './equations.js';
import { minStrainRate } from './materials.js';
import { weightedNorm } from './vectors.js';

/** The change of velocities that the factored tangent asks for against these forces. */
export function correctionFor({ matrix, weights }: Equations, forces: Float64Array, into: Float64Array): void {
  matrix.solve(forces, into);
  for (let k = 0; k < into.length; k++) if (weights[k] === 0) into[k] = 0;
}

/** The norm of the residual over that of the loads and reactions on the sheet. */
export function forceError({
  forces,
  weights,
  applied,
  contactForces,
  nodeCount,
  pressureLoad,
  scales,
}: Equations): number {
  let unbalanced = 0;
  let external = pressureLoad ** 2 + (1e-2 * scales.force) ** 2;
  for (let k = 0; k < forces.length; k++) {
    const weight = k % 6 < 3 ? 1 : 1 / scales.elementSize;
    if (weights[k] > 0) unbalanced += (weight * forces[k]) ** 2;
    if (k < 6 * nodeCount)
      external += (weight * (applied[k] + contactForces[k] - (weights[k] > 0 ? 0 : forces[k]))) ** 2;
  }
  return Math.sqrt(unbalanced / external);
}

/** The norm of the velocities. That of a sheet at rest is taken as creep at the least strain rate. */
export function velocityScale(equations: Equations, velocities: Float64Array): number {
  const { model, stage, scales, nodeCount, weights, prescribed } = equations;
  const rate = Math.min(...model.sheet.parts.map(({ material }) => minStrainRate(material, stage.end - stage.start)));
  const driven = prescribed.reduce((sum, value, k) => (k % 6 < 3 ? sum + value * value : sum), 0);
  return Math.hypot(
    weightedNorm(velocities, weights),
    Math.sqrt(driven),
    rate * scales.elementSize * Math.sqrt(nodeCount),
  );
}
