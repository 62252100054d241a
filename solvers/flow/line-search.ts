import type { Equations } from './equations.js';
import { Touching } from './kernel.js';
import { correctionFor } from './residual.js';
import { addScaled, innerProduct, largestMagnitude } from '../../src/maths/long-vectors.js';

/** A search ends when the push along the correction has fallen to this share. */
const SLACKENED = 0.5;
const MAX_TRIALS = 8;
/** The furthest that a correction may move a node, in elements. */
const MAX_MOVE = 2;
const LENGTHENING = 3;

/**
 * Moves along a correction until the residual has nearly stopped pushing. Two things hold up a sheet that bends under
 * little tension, and a thorough search deals with both. A straight correction stretches what it turns, which a rigid
 * sheet resists at once, so the search follows a parabola that undoes this. And the tangent, which leaves compression
 * out, can be far too stiff, so the search may go on past the correction's end.
 */
export class LineSearch {
  private readonly trial: Float64Array;
  /** The path is `share * correction + share^2 * curving`. */
  private readonly curving: Float64Array;

  constructor(private readonly equations: Equations) {
    this.trial = new Float64Array(equations.forces.length);
    this.curving = new Float64Array(equations.forces.length);
  }

  /** Expects the equations just linearised at the velocities, which it moves. Returns the share of the correction. */
  follow(velocities: Float64Array, correction: Float64Array, thorough: boolean): number {
    const { equations } = this;
    const initial = innerProduct(correction, equations.forces);
    if (thorough) this.findCurving(correction);
    else this.curving.fill(0);
    const reach = (MAX_MOVE * equations.scales.elementSize) / (equations.duration * largestMagnitude(correction));
    const longest = thorough ? reach : Math.min(reach, 1);
    const short = { share: 0, push: initial };
    const long = { share: 0, push: 0 };
    let share = Math.min(longest, 1);
    for (let trials = 1; ; trials++) {
      const push = this.pushAt(velocities, correction, share);
      const tooShort = push > SLACKENED * initial && share < longest;
      if (trials === MAX_TRIALS || (push >= -SLACKENED * initial && !tooShort)) break;
      Object.assign(push > 0 ? short : long, { share, push });
      const root = short.push / (short.push - long.push);
      share =
        long.share > 0
          ? short.share + (long.share - short.share) * (root > 0.25 ? Math.min(root, 0.8) : 0.25)
          : Math.min(LENGTHENING * share, longest);
    }
    velocities.set(this.trial);
    return share;
  }

  private findCurving(correction: Float64Array): void {
    const { equations, curving } = this;
    equations.evaluateStretching(correction);
    correctionFor(equations, equations.forces, curving);
    addScaled(curving, -1, correction, curving);
  }

  private pushAt(velocities: Float64Array, correction: Float64Array, share: number): number {
    const { equations, curving, trial } = this;
    addScaled(velocities, share, correction, trial);
    equations.evaluate(addScaled(trial, share ** 2, curving, trial), Touching.linear);
    return innerProduct(correction, equations.forces) + 2 * share * innerProduct(curving, equations.forces);
  }
}
