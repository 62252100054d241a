// Semi-analytic sensitivities. Each perturbed model takes the base model's steps, and carries its own state. Its
// velocities are those that leave it with the base model's residual. They are found with the base model's factored
// tangent, accelerated on true residuals, so the terms that the symmetric tangent lacks count in full.
import type { SolveResult } from '../../../src/results/result.js';
import { quote } from '../../../src/text/wording.js';
import type { Perturbation } from '../../solver.js';
import { Anderson } from '../anderson.js';
import { Equations } from '../equations.js';
import type { FlowKernel } from '../kernel.js';
import { copyPenalties } from '../penalties.js';
import { Recorder } from '../recorder.js';
import { correctionFor, velocityScale } from '../residual.js';
import { addScaled, weightedNorm } from '../vectors.js';

/** Of the change in the velocities. */
const TOLERANCE = 5e-3;
/** The rounding error of the velocities, as a share of them. */
const NOISE = 1e-12;
const MAX_ITERATIONS = 40;
/** A step that ends further off than this many tolerances makes the derivative doubtful. */
const DOUBTFUL = 20;

interface Follower extends Perturbation {
  equations: Equations;
  recorder: Recorder;
  /** Its velocities less the base model's. */
  change: Float64Array;
  doubtful: boolean;
}

export class Followers {
  private readonly followers: Follower[];
  private readonly anderson: Anderson;
  private readonly work: Float64Array;

  constructor(
    kernel: FlowKernel,
    private readonly base: Equations,
    perturbations: readonly Perturbation[],
  ) {
    this.work = new Float64Array(base.forces.length);
    this.anderson = new Anderson(base.weights, perturbations.length > 0 ? MAX_ITERATIONS : 0);
    this.followers = perturbations.map((perturbation) => {
      const equations = new Equations(kernel, base.matrix, perturbation.model);
      return {
        ...perturbation,
        equations,
        recorder: new Recorder(equations),
        change: this.work.slice(),
        doubtful: false,
      };
    });
  }

  beginStage(index: number): void {
    for (const { equations, change } of this.followers) {
      equations.beginStage(index);
      change.fill(0);
    }
  }

  /** Takes the step that the base model has solved but not yet committed. */
  follow(from: number, to: number, step: number): void {
    this.anderson.forget();
    for (const follower of this.followers) {
      follower.equations.beginStep(from, to);
      copyPenalties(this.base, follower.equations);
      if (!(this.iterate(follower) < DOUBTFUL)) follower.doubtful = true;
      follower.equations.commit();
      follower.recorder.record(to, step);
    }
  }

  results(): Pick<SolveResult, 'sensitivities'> {
    const sensitivities = this.followers.map(({ name, step, recorder }) => ({ name, step, result: recorder.result() }));
    return sensitivities.length > 0 ? { sensitivities } : {};
  }

  warnings(): string[] {
    return this.followers
      .filter(({ doubtful }) => doubtful)
      .map(
        ({ name }) =>
          `The derivatives by ${quote(name)} did not converge in every step. Check them against METHOD="fdm".`,
      );
  }

  /** Returns the error that is left, in tolerances. */
  private iterate({ equations, change }: Follower): number {
    const { base, anderson, work } = this;
    const noise = NOISE * velocityScale(base, base.velocities);
    for (let k = 0; k < change.length; k++)
      if (base.weights[k] === 0) change[k] = equations.prescribed[k] - base.prescribed[k];
    anderson.restart();
    for (let iteration = 1; ; iteration++) {
      equations.evaluate(addScaled(base.velocities, 1, change, work));
      correctionFor(base, addScaled(equations.forces, -1, base.forces, work), work);
      const error = weightedNorm(work, base.weights) / (TOLERANCE * weightedNorm(change, base.weights) + noise);
      if (!(error >= 1) || iteration === MAX_ITERATIONS) return error;
      anderson.advance(change, work);
    }
  }
}
