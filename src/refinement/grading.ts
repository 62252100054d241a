// Which mesh a run takes. All of it survives JSON, and none of it depends on the run's own dimensions, so the runs that
// share it have one topology, and their results vary smoothly.
import type { Divisions } from '../mesh/bisect.js';

/**
 * How much an element of the given mesh matters. `flat` material neither bends nor narrows, so its strain is even.
 * `critical` material holds an extreme, or lies next to one.
 */
export const GRADES = { flat: 0, formed: 1, critical: 2 } as const;

/** For each element of the given mesh a digit: three times its grade, plus its apex. */
export type Grading = string;

/** For each grade, how often its elements' sides are halved. */
export type Halvings = readonly [flat: number, formed: number, critical: number];

export interface Refinement {
  grading: Grading;
  halvings: Halvings;
  /** For Explicit, as a fraction of the sheet's mass. */
  addedMass?: number;
}

export interface MeshChoice {
  /** Starts from the mesh that a tooling has without its `element_size`. */
  fromDefault?: boolean;
  refinement?: Refinement;
}

const gradeOf = (digit: string): number => Math.floor(Number(digit) / 3);

export const gradingOf = (grades: ArrayLike<number>, apexes: Uint8Array): Grading =>
  Array.from(apexes, (apex, element) => 3 * grades[element] + apex).join('');

/** Each element at the higher of its grades, with the first grading's apexes. */
export const joinGradings = (first: Grading, second: Grading): Grading =>
  [...first].map((digit, k) => 3 * Math.max(gradeOf(digit), gradeOf(second[k])) + (Number(digit) % 3)).join('');

/** For each grade, its share of the elements. */
export function sharesOf(grading: Grading): number[] {
  const shares = [0, 0, 0];
  for (const digit of grading) shares[gradeOf(digit)] += 1 / grading.length;
  return shares;
}

/** Bisections come in pairs. A single one turns the mesh's pattern by 45 degrees, which moves results by itself. */
export function divisionsOf({ grading, halvings }: Refinement): Divisions {
  return {
    apexes: Uint8Array.from(grading, (digit) => Number(digit) % 3),
    depths: Uint8Array.from(grading, (digit) => 2 * halvings[gradeOf(digit)]),
  };
}
