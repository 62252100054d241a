// How much mass a refined mesh may get. Inertia moves results by the kinetic energy over the work done, and most of
// the mass goes to the finest elements, so it matters how fast the pilot found those to move.
import { sharesOf, type Grading, type Halvings } from './grading.js';
import type { Survey } from './survey.js';

/** Even a run that inertia shapes can spare this much for its few smallest elements. */
const LEAST_ADDED_MASS = 0.05;
/** A slower stroke counts as if it had this kinetic share. */
const LEAST_KINETIC_SHARE = 1e-3;

/** For each grade, the factor on its mass with which it keeps the pilot's time step. */
export function massToKeepStep({ slenderness }: Survey, halvings: Halvings): number[] {
  // Bending sets the step of elements that are smaller than the sheet is thick.
  const stepOf = (size: number): number => size * Math.min(1, size * slenderness);
  return halvings.map((count) => (stepOf(1) / stepOf(2 ** -count)) ** 2);
}

export const weightedSum = (weights: readonly number[], values: readonly number[]): number =>
  weights.reduce((sum, weight, k) => sum + weight * values[k], 0);

/** The fraction to add, for a kinetic energy of that share of the work. Nothing for Flow, which has no mass. */
export function addedMassFor(pilot: Survey, grading: Grading, halvings: Halvings, share: number): number | undefined {
  const { inertia } = pilot;
  if (!inertia) return undefined;
  const needs = massToKeepStep(pilot, halvings);
  const squaredStep =
    share / Math.max(inertia.kineticShare, LEAST_KINETIC_SHARE) / (weightedSum(inertia.byGrade, needs) || 1);
  const factors = needs.map((need) => Math.max(1, squaredStep * need));
  return Math.max(weightedSum(sharesOf(grading), factors) - 1, LEAST_ADDED_MASS);
}
