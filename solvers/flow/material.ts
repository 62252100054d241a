// Lays a material out for kernel/material.ts.
import type { Structs } from '#kernels/flow';
import { RunError } from '../../src/errors.js';
import { constantsOf } from '../../src/model/criteria.js';
import type { Material, Viscosity } from '../../src/model/material.js';
import { writeCriterion } from '../materials/criterion.js';
import { hardeningCubics } from '../materials/hardening.js';
import type { FlowKernel, FlowTable } from './kernel.js';

/** Six vectors. */
const METRIC_BYTES = 96;

type Fields = Partial<Record<Structs['Material'], number>>;

/** The automatic least strain rate lets material that is not yielding creep by less than this in a stage. */
const CREEP_STRAIN = 0.002;

export const minStrainRate = (material: Material, duration: number): number =>
  material.minStrainRate ?? CREEP_STRAIN / duration;

function viscosityFields(law: Viscosity): Fields {
  if (law.type === 'off') return { fluidity: 1, rateExponent: 1 };
  return { [law.type]: 1, fluidity: law.fluidity, rateExponent: law.exponent };
}

export function writeMaterial(
  kernel: FlowKernel,
  { criterion, hardening, viscosity }: Material,
): FlowTable<'Material'> {
  const { name, entry, values } = constantsOf(criterion);
  const corners = entry.corners?.(values);
  if (corners)
    throw new RunError(`Flow needs a smooth yield surface, but ${name}'s ${corners}. Raise it, or use Explicit.`);
  const cubics = hardeningCubics(hardening);
  const pieces = kernel.table('Cubic', cubics.length);
  cubics.forEach((cubic, k) => pieces.set(k, cubic));
  const [stressMetric, rateMetric] = [0, 1].map(() => kernel.allocate(METRIC_BYTES));
  const potential = kernel
    .table('Potential')
    .set(0, { criterion: writeCriterion(kernel, criterion), stressMetric, rateMetric }).address;
  kernel.exports.preparePotential(potential);
  return kernel.table('Material').set(0, {
    potential,
    pieces: pieces.address,
    pieceCount: pieces.length,
    ...viscosityFields(viscosity),
  });
}
