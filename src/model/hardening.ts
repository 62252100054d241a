import type { Hardening } from './material.js';
import { interpolate } from './polyline.js';

/** The yield stress at an equivalent plastic strain. */
export function yieldStress(law: Hardening, strain: number): number {
  switch (law.type) {
    case 'linear':
      return law.initialYield + law.modulus * strain;
    case 'exponential':
      return law.initialYield - (law.saturatedYield - law.initialYield) * Math.expm1(-strain / law.relaxationStrain);
    case 'power-1':
      return law.initialYield + law.modulus * strain ** law.exponent;
    case 'power-2':
      return law.strength * (law.prestrain + strain) ** law.exponent;
    case 'discrete':
      return interpolate(law.points, strain);
  }
}
