import type { YieldCriterion } from './criteria.js';
import { interpolate } from './polyline.js';
export type Hardening =
  | { type: 'linear'; initialYield: number; modulus: number }
  | { type: 'exponential'; initialYield: number; saturatedYield: number; relaxationStrain: number }
  | { type: 'power-1'; initialYield: number; modulus: number; exponent: number }
  | { type: 'power-2'; strength: number; prestrain: number; exponent: number }
  | { type: 'discrete'; points: readonly (readonly [strain: number, stress: number])[] };

export type Viscosity = { type: 'off' } | { type: 'perzyna' | 'onate'; fluidity: number; exponent: number };

export interface Material {
  name: string;
  thickness: number;
  /** Integration points through the thickness (Explicit). */
  layers: number;
  density: number;
  young: number;
  poisson: number;
  criterion: YieldCriterion;
  hardening: Hardening;
  viscosity: Viscosity;
  /** A measured forming limit curve, in true strain, by rising minor strain. No solver reads it. */
  formingLimit?: readonly (readonly [minor: number, major: number])[];
  /** Flow chooses one when the deck gives none. */
  minStrainRate?: number;
  /** The time after which Explicit treats the material as elastic. */
  deathTime?: number;
}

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
