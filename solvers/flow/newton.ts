// Primal-dual Newton iteration with a line search. Near the solution, the nodes in contact are held, and the last
// factorization is used again and again with Anderson's acceleration, which is far cheaper.
import { norm } from '../../src/mesh/triangle-mesh.js';
import { Anderson } from './anderson.js';
import type { Equations } from './equations.js';
import { Tangent, Touching, translationOf, type TangentMode } from './kernel.js';
import { LineSearch } from './line-search.js';
import { correctionFor, errorsOf, velocityScale } from './residual.js';
import { weightedNorm } from '../../src/maths/long-vectors.js';

/** After a correction of less than this share of the velocities, the factorization is reused. */
const NEAR = 0.006;
/** Refinement ends after so many corrections, or after two that leave more than this share of the error. */
const MAX_REFINEMENTS = 10;
const SLOW = 0.6;
/** From this iteration on, the line search is thorough. Most steps of a drawn part end before it. */
const HARD = 4;
/** Bounds on the least slope that the tangent gives the flow stress, against its secant. */
const SOFTEST_SLOPE = 1e-4;
const STIFFEST_SLOPE = 0.3;

/** As in Levenberg and Marquardt's method: a correction that was far too long stiffens the next tangent. */
function nextSlope(slope: number, share: number): number {
  return share < 0.5 ? Math.min(Math.max(slope, 0.01) / share, STIFFEST_SLOPE) : Math.max(slope / 10, SOFTEST_SLOPE);
}

/** Once within the tolerances, the iteration goes on towards this share of them, until so many in a row fail to halve the error. */
export interface Goal {
  share: number;
  patience: number;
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
    let share = 1;
    let firstWithin: number | undefined;
    const best = { error: Infinity, iteration: 0 };
    let slope = firstTangent === Tangent.secant ? STIFFEST_SLOPE : SOFTEST_SLOPE;
    for (let iteration = 1; iteration <= maxIterations; iteration++) {
      equations.linearise(velocities, iteration === 1 ? firstTangent : Tangent.advance, share, slope);
      if (!this.factor()) return undefined;
      correctionFor(equations, equations.forces, this.correction);
      share = this.search.follow(velocities, this.correction, iteration >= HARD);
      slope = nextSlope(slope, share);
      const size = weightedNorm(this.correction, equations.weights) / velocityScale(equations, velocities);
      if (
        size > Math.max(NEAR, equations.stage.stepping.velocityTolerance) &&
        iteration < maxIterations &&
        !this.isBalanced()
      )
        continue;
      equations.correctContact();
      this.unrefined.set(velocities);
      const error = this.refine(velocities);
      if (error < 1) firstWithin ??= iteration;
      if (error < Math.min(best.error / 2, 1)) Object.assign(best, { error, iteration });
      const lastChance =
        iteration === maxIterations || (best.error < 1 && iteration >= best.iteration + this.goal.patience);
      if (error < (lastChance ? 1 : this.goal.share)) return firstWithin;
      // The dual variables and the pressures go on from the place that their own correction led to.
      velocities.set(this.unrefined);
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

  /** A correction of any size may have hit the solution, as where the sheet is a linear fluid. */
  private isBalanced(): boolean {
    return errorsOf(this.equations).force < this.equations.stage.stepping.forceTolerance;
  }

  /** Sets the correction for the last evaluation. The errors are multiples of the tolerances. */
  private findErrors(velocities: Float64Array): { balance: number; contact: number } {
    const { equations, correction } = this;
    const { forceTolerance, velocityTolerance } = equations.stage.stepping;
    const { force, pull, overlap } = errorsOf(equations);
    correctionFor(equations, equations.forces, correction);
    const velocityError = weightedNorm(correction, equations.weights) / velocityScale(equations, velocities);
    return {
      balance: Math.max(force / forceTolerance, velocityError / velocityTolerance),
      contact: Math.max(pull / forceTolerance, overlap / velocityTolerance),
    };
  }

  /** Keeps the best balanced velocities that it meets, and returns their error. */
  private refine(velocities: Float64Array): number {
    const { equations, trial, anderson, goal } = this;
    anderson.forget();
    trial.set(velocities);
    let best = this.findErrors(velocities);
    let isAtBest = true;
    for (let k = 0, slow = 0; k < MAX_REFINEMENTS && slow < 2 && best.balance > goal.share; k++) {
      if (best.contact > Math.max(best.balance, goal.share)) break;
      anderson.advance(trial, this.correction);
      equations.evaluate(trial, Touching.held);
      const next = this.findErrors(trial);
      if (!(next.balance < SLOW * best.balance)) slow++;
      isAtBest = next.balance < best.balance;
      if (!isAtBest) continue;
      best = next;
      velocities.set(trial);
    }
    if (!isAtBest) equations.evaluate(velocities, Touching.held);
    return Math.max(best.balance, best.contact);
  }
}
