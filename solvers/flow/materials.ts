import type { Structs } from '#kernels/flow';
import type { Hardening, Material, Viscosity } from '../../src/model/material.js';
import type { FlowKernel, FlowTable } from './kernel.js';

type Fields = Partial<Record<Structs['Material'], number>>;

/** The automatic least strain rate lets material that is not yielding creep by less than this in a stage. */
const CREEP_STRAIN = 0.002;

export const minStrainRate = (material: Material, duration: number): number =>
  material.minStrainRate ?? CREEP_STRAIN / duration;

function hardeningFields(kernel: FlowKernel, law: Hardening): Fields {
  switch (law.type) {
    case 'linear':
      return { base: law.initialYield, modulus: law.modulus, exponent: 1 };
    case 'exponential':
      return {
        base: law.initialYield,
        saturation: law.saturatedYield - law.initialYield,
        decay: 1 / law.relaxationStrain,
      };
    case 'power-1':
      return { base: law.initialYield, modulus: law.modulus, exponent: law.exponent };
    case 'power-2':
      return { modulus: law.strength, prestrain: law.prestrain, exponent: law.exponent };
    case 'discrete': {
      const table = kernel.float64s(2 * law.points.length);
      table.set(law.points.flat());
      return { table: table.byteOffset, tableLength: law.points.length };
    }
  }
}

function viscosityFields(law: Viscosity): Fields {
  if (law.type === 'off') return { fluidity: 1, rateExponent: 1 };
  return { [law.type]: 1, fluidity: law.fluidity, rateExponent: law.exponent };
}

export function writeMaterial(kernel: FlowKernel, { hardening, viscosity }: Material): FlowTable<'Material'> {
  return kernel.table('Material').set(0, { ...hardeningFields(kernel, hardening), ...viscosityFields(viscosity) });
}
