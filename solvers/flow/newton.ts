// Primal-dual Newton iteration with a line search. Near the solution, the last factorization is used again and again,
// with Anderson's acceleration, which is far cheaper and goes well past the tolerances: studies need smooth results.
import { norm } from '../../src/mesh/triangle-mesh.js';
import { Anderson } from './anderson.js';
import type { Equations } from './equations.js';
import { Tangent, translationOf, type TangentMode } from './kernel.js';
import { LineSearch } from './line-search.js';
import { correctionFor, forceError, velocityScale } from './residual.js';
import { weightedNorm } from '../../src/maths/long-vectors.js';

/** The relative error below which the factorization is reused. */
const NEAR = 0.05;
/** Iterative refinement stops at this share of the goal, after so many corrections, or after so many that fail to help. */
const REFINED = 0.2;
const MAX_REFINEMENTS = 12;
const MAX_MISSES = 2;
/** From this iteration on, the line search is thorough. Most steps of a drawn part end before it. */
const HARD = 4;
/** Bounds on the least slope that the tangent gives the flow stress, against its secant. */
const SOFTEST_SLOPE = 1e-4;
const STIFFEST_SLOPE = 0.3;

/** As in Levenberg and Marquardt's method: a correction that was far too long stiffens the next tangent. */
function nextSlope(slope: number, share: number): number {
  return share < 0.5 ? Math.min(Math.max(slope, 0.01) / share, STIFFEST_SLOPE) : Math.max(slope / 10, SOFTEST_SLOPE);
}

/** Once within the tolerances, the iteration goes on towards this share of them, for so many more iterations. */
export interface Goal {
  share: number;
  extraIterations: number;
}

export class Newton {
  private readonly correction: Float64Array;
  private readonly trial: Float64Array;
  private readonly unrefined: Float64Array;
  private readonly anderson: Anderson;
  private readonly search: LineSearch;

  constructor(
    private readonly equations: Equations,
    private readonly goal: Goal,
  ) {
    this.correction = new Float64Array(equations.forces.length);
    this.trial = new Float64Array(equations.forces.length);
    this.unrefined = new Float64Array(equations.forces.length);
    this.search = new LineSearch(equations);
    this.anderson = new Anderson(equations.weights, MAX_REFINEMENTS);
  }

  /** Solves for the velocities in place. Returns the iterations that met the tolerances, or undefined if it failed. */
  solve(velocities: Float64Array, firstTangent: TangentMode, maxIterations: number): number | undefined {
    const { equations } = this;
    const { forceTolerance, velocityTolerance } = equations.stage.stepping;
    const near = Math.max(NEAR / Math.min(forceTolerance, velocityTolerance), 1);
    let share = 1;
    let lastError = Infinity;
    let firstWithin: number | undefined;
    let slope = firstTangent === Tangent.secant ? STIFFEST_SLOPE : SOFTEST_SLOPE;
    for (let iteration = 1; iteration <= maxIterations; iteration++) {
      equations.linearise(velocities, iteration === 1 ? firstTangent : Tangent.advance, share, slope);
      if (!this.factor()) return undefined;
      correctionFor(equations, equations.forces, this.correction);
      share = this.search.follow(velocities, this.correction, iteration >= HARD);
      slope = nextSlope(slope, share);
      equations.correctContact();
      if (!(forceError(equations) < near * forceTolerance)) continue;
      const rough = this.findError(velocities);
      this.unrefined.set(velocities);
      const error = rough < near ? this.refine(velocities, rough) : rough;
      if (error < 1) firstWithin ??= iteration;
      const lastChance =
        iteration === maxIterations || iteration >= (firstWithin ?? Infinity) + this.goal.extraIterations;
      if (error < (lastChance ? 1 : this.goal.share)) return firstWithin;
      // Iterative refinement lifts a node off a tool that the tangent does not know it touches, so the next would not know either.
      if (error > lastError / 2) velocities.set(this.unrefined);
      else if (error < rough) share = 1;
      lastError = error;
    }
    return undefined;
  }

  private factor(): boolean {
    const { matrix, weights, applied, nodeCount, scales, duration } = this.equations;
    // One correction moves a tool that has lost the sheet by a thickness at most.
    const loadOn = (node: number): number => (node < nodeCount ? 0 : norm(translationOf(applied, node)));
    matrix.constrain(weights, (node) => ((1e-9 * scales.force + loadOn(node)) * duration) / scales.thickness);
    return matrix.factor();
  }

  /** Sets the correction for the last evaluation, and returns the error there as a multiple of the tolerances. */
  private findError(velocities: Float64Array): number {
    const { equations, correction } = this;
    const { forceTolerance, velocityTolerance } = equations.stage.stepping;
    correctionFor(equations, equations.forces, correction);
    const velocityError = weightedNorm(correction, equations.weights) / velocityScale(equations, velocities);
    return Math.max(forceError(equations) / forceTolerance, velocityError / velocityTolerance);
  }

  /** Keeps the best velocities that it meets, and returns their error. */
  private refine(velocities: Float64Array, error: number): number {
    const { equations, trial, anderson } = this;
    anderson.forget();
    trial.set(velocities);
    let misses = 0;
    for (let k = 0; k < MAX_REFINEMENTS && misses < MAX_MISSES && error > REFINED * this.goal.share; k++) {
      anderson.advance(trial, this.correction);
      equations.evaluate(trial);
      const next = this.findError(trial);
      misses = next < error ? 0 : misses + 1;
      if (misses > 0) continue;
      error = next;
      velocities.set(trial);
    }
    if (misses > 0) equations.evaluate(velocities);
    return error;
  }
}
