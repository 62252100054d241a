// Solves one model on finer and finer graded meshes, until its readings are accurate enough or the budget is spent.
import { addedMassFor } from './added-mass.js';
import { expectedCost } from './cost.js';
import { bestValueOf, extrapolate, withoutInertia, type Limit } from './extrapolate.js';
import { joinGradings, type Grading, type Halvings, type Refinement } from './grading.js';
import type { Reading } from './reading.js';
import type { Survey } from './survey.js';

export const MESH_MODES = ['auto', 'check', 'fixed'] as const;
export type MeshMode = (typeof MESH_MODES)[number];

export const DEFAULT_TOLERANCE = 0.1;

/** A pilot and the first fine mesh cost about this many pilots. */
export const PILOTS_TO_CONVERGE = 6;

export interface MeshRun {
  readings: Reading[];
  survey: Survey;
  /** See `costOf`. */
  cost: number;
}

export interface RefinedRun extends MeshRun {
  refinement: Refinement;
}

export interface Refining {
  /** The runs may go in parallel. Gives the reason for each that fails. */
  run(refinements: Refinement[]): Promise<(MeshRun | string)[]>;
  /** For all the runs together. */
  budget: number;
  /** A share of each reading's scale. */
  tolerance: number;
  /** Replaces the test of each reading against the tolerance. */
  isAccurate?(limits: Limit[]): boolean;
}

export interface Convergence {
  limits: Limit[];
  finest: RefinedRun;
  /** The run on the first fine mesh, for more runs like it. */
  proxy: RefinedRun;
}

/** The first of these that the budget pays for follows the pilot. Each further mesh halves every side again. */
const FIRST_MESHES: Halvings[] = [
  [0, 1, 2],
  [0, 1, 1],
  [0, 0, 1],
];
/** Kinetic energy over the work done, to which mass is added: for every refined run, and for one that shows its effect. */
const KINETIC_SHARES = { light: 0.02, heavy: 0.045 };
/** Two masses must differ by this factor to show the effect of inertia. */
const DISTINCT_MASSES = 1.5;
/** Their difference is carried no further than this many times. */
const MOST_EXTRAPOLATION = 3;
/** A change that is still this share of the one before is not dying away, unless it is under that share of the scale. */
const [STALLING, SETTLED] = [0.75, 0.03];

/** In seconds, as `costOf` counts them. `own` is the cost of the runs that are checked, or of the pilot for `auto`. */
export function meshBudget({ mode, tolerance }: { mode: MeshMode; tolerance: number }, own: number): number {
  if (mode === 'check') return Math.max(30, own);
  // Half the error costs eight times as much.
  return Math.max(80, 30 * own) * Math.min(Math.max((DEFAULT_TOLERANCE / tolerance) ** 3, 1), 16);
}

function refinementOf({ survey }: MeshRun, grading: Grading, halvings: Halvings, kineticShare: number): Refinement {
  return { grading, halvings, addedMass: addedMassFor(survey, grading, halvings, kineticShare) };
}

/** For the many runs of a study: fine only where it is critical, and about as cheap as the pilot. */
export const studyRefinement = (pilot: MeshRun): Refinement =>
  refinementOf(pilot, pilot.survey.grading, FIRST_MESHES.at(-1)!, KINETIC_SHARES.light);

/** On the study's mesh: with its own mass, and with more where that shows what inertia does. */
function cheapRuns(pilot: MeshRun): Refinement[] {
  const light = studyRefinement(pilot);
  const heavy = refinementOf(pilot, light.grading, light.halvings, KINETIC_SHARES.heavy);
  return 1 + (heavy.addedMass ?? 0) > DISTINCT_MASSES * (1 + (light.addedMass ?? 0)) ? [light, heavy] : [light];
}

function readingsAtTrueMass(run: MeshRun, [light, heavy]: MeshRun[]): Reading[] {
  if (!heavy) return run.readings;
  const kinetic = ({ survey: { inertia } }: MeshRun): number => inertia!.kineticShare * (1 + inertia!.addedMass);
  const factor = (kinetic(run) - run.survey.inertia!.kineticShare) / (kinetic(heavy) - kinetic(light));
  if (!(factor > 0 && factor < MOST_EXTRAPOLATION)) return run.readings;
  return run.readings.map((reading, k) => withoutInertia(reading, light.readings[k], heavy.readings[k], factor));
}

/** `levels` are the readings at the true mass, from the pilot's on. `before` is the run on the last mesh but one. */
function limitsOf(levels: Reading[][], finest: RefinedRun, before: MeshRun, tolerance: number): Limit[] {
  const halvings = finest.refinement.halvings[1];
  return finest.readings.map((last, k) => {
    const [fine, coarse, coarser] = levels.map((readings) => readings[k]).reverse();
    const limit = extrapolate({ coarse, fine, last, lastButOne: before.readings[k], halvings });
    const change = Math.abs(bestValueOf(fine) - bestValueOf(coarse));
    const stalls = coarser && change > STALLING * Math.abs(bestValueOf(coarse) - bestValueOf(coarser));
    // Past the forming limit, the strain gathers in one row of elements, however small they are.
    const localizes = finest.survey.necks && fine.extreme !== undefined;
    if (limit.error <= tolerance * limit.scale || !(localizes || (stalls && change > SETTLED * limit.scale)))
      return limit;
    return { ...limit, converged: fine.value, error: Math.max(change, limit.error), converges: false };
  });
}

/** Gives the reason where there is no estimate at all. */
export async function converge(pilot: MeshRun, refining: Refining): Promise<Convergence | string> {
  const { tolerance } = refining;
  const isWithin = ({ error, scale, converges }: Limit): boolean => !converges || error <= tolerance * scale;
  const isAccurate = refining.isAccurate ?? ((limits) => limits.every(isWithin));
  const levels = [pilot.readings];
  const costOfAll = (refinements: Refinement[]): number =>
    refinements.reduce((sum, each) => sum + expectedCost(pilot, each), 0);
  let [left, grading, candidates] = [refining.budget, pilot.survey.grading, FIRST_MESHES];
  let [found, cheap] = [undefined as Convergence | undefined, [] as RefinedRun[]];
  for (;;) {
    const helpers = found ? [] : cheapRuns(pilot);
    const refinements = candidates
      .map((halvings) =>
        halvings[1] > 0
          ? [refinementOf(pilot, grading, halvings, KINETIC_SHARES.light / halvings[1]), ...helpers]
          : helpers,
      )
      .find((each) => costOfAll(each) <= left);
    if (!refinements) return found ?? 'a finer mesh would cost more than the runs that it checks';
    const outcomes = await refining.run(refinements);
    const failure = outcomes.find((outcome) => typeof outcome === 'string');
    if (failure !== undefined) return found ?? `a run on a finer mesh failed: ${failure}`;

    const runs = (outcomes as MeshRun[]).map((run, k) => ({ ...run, refinement: refinements[k] }));
    left -= runs.reduce((sum, { cost }) => sum + cost, 0);
    const [finest, { halvings }] = [runs[0], refinements[0]];
    if (!found) cheap = runs.slice(-helpers.length);
    // The first fine mesh is too far from the pilot to show an extreme's error, but the study's mesh lies between them.
    const before = found?.finest ?? (finest === cheap[0] ? pilot : cheap[0]);
    levels.push(readingsAtTrueMass(finest, cheap));
    found = { limits: limitsOf(levels, finest, before, tolerance), finest, proxy: found?.proxy ?? finest };
    if (isAccurate(found.limits)) return found;
    grading = joinGradings(grading, finest.survey.grading);
    candidates = [[halvings[0] + 1, halvings[1] + 1, halvings[2] + 1]];
  }
}
