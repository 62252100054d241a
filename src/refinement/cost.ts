// What a run costs, in seconds of a usual processor. They are worked out from counts and never measured, so that the
// same plan takes the same meshes on any machine.
import type { SolveResult } from '../results/result.js';
import { massToKeepStep, weightedSum } from './added-mass.js';
import { sharesOf, type Refinement } from './grading.js';
import type { Survey } from './survey.js';

/** For an element and step; and the work outside the steps, as so many more of them. */
const EXPLICIT = { seconds: 9e-8, overhead: 2000 };
/** For a factorization, by the elements raised to a power; and a derivative's share of a run. */
const FLOW = { seconds: 8e-7, power: 1.25, derivative: 0.08 };

export function costOf({ model, steps, factorizations }: SolveResult, derivatives = 0): number {
  const elements = model.sheet.elementIds.length;
  if (factorizations === undefined) return EXPLICIT.seconds * elements * (steps + EXPLICIT.overhead);
  return FLOW.seconds * elements ** FLOW.power * factorizations * (1 + FLOW.derivative * derivatives);
}

/** `pilot` is a run on the mesh before refinement. */
export function expectedCost(pilot: { cost: number; survey: Survey }, refinement: Refinement): number {
  const { grading, halvings, addedMass = 0 } = refinement;
  const { inertia, elements } = pilot.survey;
  const shares = sharesOf(grading);
  const growth = weightedSum(
    shares,
    halvings.map((count) => 4 ** count),
  );
  // A finer mesh also takes more iterations to settle its contact.
  if (!inertia) return pilot.cost * growth ** (FLOW.power + 0.25);
  const needed = weightedSum(shares, massToKeepStep(pilot.survey, halvings)) * (1 + inertia.addedMass);
  const steps = inertia.steps * Math.sqrt(needed / (1 + addedMass));
  return EXPLICIT.seconds * elements * growth * (steps + EXPLICIT.overhead);
}
