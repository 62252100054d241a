// How many times longer an automatic step could have been.
import type { Equations } from './equations.js';
import { DOFS } from './kernel.js';

/** The most that a step should add to an element's plastic strain, or to each unit of it past the first. */
const STRAIN_STEP = 0.05;
/** The furthest that a step should move a node, in elements. */
const TRAVEL_STEP = 0.5;
/** Neither travel nor slow iteration shortens a step below this share of the stage. */
const SHORT_STEP = 2e-3;

export const roomForStrain = (equations: Equations): number => STRAIN_STEP / equations.strainGrowth();

export function roomOfStep(equations: Equations, iterations: number): number {
  const { velocities, nodeCount, duration, scales, stage } = equations;
  let fastest = 0;
  for (let k = 0; k < DOFS * nodeCount; k += DOFS) {
    fastest = Math.max(fastest, velocities[k] ** 2 + velocities[k + 1] ** 2 + velocities[k + 2] ** 2);
  }
  const forTravel = (TRAVEL_STEP * scales.elementSize) / (Math.sqrt(fastest) * duration);
  const forIteration = iterations > 0.75 * stage.stepping.maxIterations ? 0.8 : Infinity;
  const least = (SHORT_STEP * (stage.end - stage.start)) / duration;
  return Math.min(roomForStrain(equations), Math.max(Math.min(forTravel, forIteration), least));
}
