/** A transversal Hill48 criterion has three equal r-values. */
export type YieldCriterion =
  | { type: 'huber-mises' }
  | { type: 'hill48'; r0: number; r45: number; r90: number }
  | { type: 'barlat-lian'; a: number; b: number; h: number; m: number }
  | { type: 'burzynski'; k1: number; k2: number };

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
