import { durationOf } from '../../src/model/curve.js';
import type { Equations } from './equations.js';
import { DOFS } from './kernel.js';
import { weightedNorm } from '../../src/maths/long-vectors.js';
import { minStrainRate } from './material.js';

/** The change of velocities that the factored tangent asks for against these forces. */
export function correctionFor(
  { matrix, weights }: Pick<Equations, 'matrix' | 'weights'>,
  forces: Float64Array,
  into: Float64Array,
): void {
  matrix.solve(forces, into);
  for (let k = 0; k < into.length; k++) if (weights[k] === 0) into[k] = 0;
}

/** The norms of the forces that are out of balance, and of the loads and reactions on the sheet. */
export function forceNorms(
  { weights, nodeCount, scales }: Equations,
  forces: Float64Array,
  loads: Float64Array,
): { unbalanced: number; external: number } {
  let unbalanced = 0;
  let external = 0;
  for (let node = 0, k = 0; k < forces.length; node++) {
    for (let dof = 0; dof < DOFS; dof++, k++) {
      const weight = dof < 3 ? 1 : 1 / scales.elementSize;
      const net = weight * forces[k];
      const outer = weight * loads[k] - (weights[k] > 0 ? 0 : net);
      if (weights[k] > 0) unbalanced += net * net;
      if (node < nodeCount) external += outer * outer;
    }
  }
  return { unbalanced: Math.sqrt(unbalanced), external: Math.sqrt(external) };
}

/**
 * The errors of the last evaluation, as shares of the forces on the sheet and of its thickness: what is out of balance,
 * and how far the nodes in contact are the wrong ones. A stiff spring would turn a slight overlap into a large force,
 * though a small one removes it, so an overlap counts as a length.
 */
export function errorsOf(equations: Equations): { force: number; pull: number; overlap: number } {
  const { forces, externalForces, pressureLoad, scales, pairs } = equations;
  const { unbalanced, external } = forceNorms(equations, forces, externalForces);
  const load = Math.hypot(external, pressureLoad, 1e-2 * scales.force);
  const misfits = pairs.map((pair) => pair.misfit());
  return {
    force: unbalanced / load,
    pull: Math.sqrt(misfits.reduce((sum, { pull }) => sum + pull, 0)) / load,
    overlap: Math.max(0, ...misfits.map(({ overlap }) => overlap)) / scales.thickness,
  };
}

/** The norm of the velocities. That of a sheet at rest is taken as creep at the least strain rate. */
export function velocityScale(equations: Equations, velocities: Float64Array): number {
  const { model, stage, scales, nodeCount, weights, prescribed } = equations;
  const rate = Math.min(...model.sheet.parts.map(({ material }) => minStrainRate(material, durationOf(stage))));
  let driven = 0;
  for (let k = 0; k < prescribed.length; k += DOFS)
    driven += prescribed[k] ** 2 + prescribed[k + 1] ** 2 + prescribed[k + 2] ** 2;
  return Math.hypot(
    weightedNorm(velocities, weights),
    Math.sqrt(driven),
    rate * scales.elementSize * Math.sqrt(nodeCount),
  );
}
