// Semi-analytic sensitivities. Each perturbed model takes the base model's steps, and carries its own state. Its
// velocities are those that leave it with the base model's residual. They are found with the base model's factored
// tangent, accelerated on true residuals, so the terms that the symmetric tangent lacks count in full.
import { blankShape } from '../../src/model/sheet-state.js';
import type { SolveResult } from '../../src/results/result.js';
import { quote } from '../../src/text/wording.js';
import type { Perturbation } from '../common/solver.js';
import { Anderson } from './anderson.js';
import { Equations } from './equations.js';
import type { FlowKernel } from './kernel.js';
import { Recorder } from './frames.js';
import { correctionFor, forceNorms, velocityScale } from './residual.js';
import { addScaled, largestMagnitude, weightedNorm } from '../../src/maths/long-vectors.js';

/** Of the changes in the velocities and in the forces. */
const TOLERANCE = 1e-2;
const FORCE_TOLERANCE = 2e-2;
/** Of stress times thickness. */
const STIFF_PENALTY = 200;
/**
 * What rounding leaves at least, as shares of the velocities and of the forces themselves. Stiff penalties leave more,
 * so the floor grows with each iteration, up to a limit.
 */
const NOISE = 1e-13;
const FORCE_NOISE = 1e-11;
const noiseGrowth = (iteration: number): number => Math.min(1.5 ** iteration, 1e3);
const MAX_ITERATIONS = 40;
/** A step that ends further off than this many tolerances makes the derivative doubtful. */
const DOUBTFUL = 20;

interface PerturbedRun extends Perturbation {
  equations: Equations;
  recorder: Recorder;
  /** Its velocities less the base model's. */
  change: Float64Array;
  doubtful: boolean;
}

/**
 * The next step makes up for most of a step's error, but nothing follows a stage's last. And a stiff penalty shifts
 * so much force between nodes that the change of their sum needs a tighter tolerance.
 */
function needsTighterTolerance({ time, stage, pairs, scales }: Equations): boolean {
  const stiff = (STIFF_PENALTY * scales.force) / scales.thickness;
  return time === stage.end || pairs.some((pair) => largestMagnitude(pair.column('penalty')) > stiff);
}

export class PerturbedRuns {
  private readonly perturbed: PerturbedRun[];
  private readonly anderson: Anderson;
  private readonly work: Float64Array;
  private readonly loads: Float64Array;

  constructor(
    kernel: FlowKernel,
    private readonly base: Equations,
    perturbations: readonly Perturbation[],
  ) {
    this.work = new Float64Array(base.forces.length);
    this.loads = this.work.slice();
    this.anderson = new Anderson(base.weights, perturbations.length > 0 ? MAX_ITERATIONS : 0);
    this.perturbed = perturbations.map((perturbation) => {
      const equations = new Equations(kernel, base.matrix, perturbation.model, blankShape(perturbation.model), base);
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
    for (const { equations, change } of this.perturbed) {
      equations.beginStage(index);
      change.fill(0);
    }
  }

  /** The base model's, and then the perturbed ones'. */
  get all(): Equations[] {
    return [this.base, ...this.perturbed.map(({ equations }) => equations)];
  }

  /** Solves the step that the base model has just solved, while its factorization lasts. */
  follow(): void {
    for (const run of this.perturbed) if (!(this.iterate(run) < DOUBTFUL)) run.doubtful = true;
  }

  record(share: number, step: number): void {
    for (const { recorder } of this.perturbed) recorder.record(share, step);
  }

  results(): Pick<SolveResult, 'sensitivities'> {
    const sensitivities = this.perturbed.map(({ name, step, doubtful, recorder }) => ({
      name,
      step,
      doubtful,
      result: recorder.result(),
    }));
    return sensitivities.length > 0 ? { sensitivities } : {};
  }

  warnings(): string[] {
    return this.perturbed
      .filter(({ doubtful }) => doubtful)
      .map(
        ({ name }) =>
          `The derivatives by ${quote(name)} did not converge in every step. Check them against METHOD="fdm".`,
      );
  }

  /** Under a stiff penalty, even a tiny change would open contacts, unless the nodes are first put back on the tools. */
  private settleContact(equations: Equations, change: Float64Array): void {
    const { base, work } = this;
    equations.pairs.forEach((pair, k) => pair.guideBy(base.pairs[k]));
    equations.evaluate(addScaled(base.velocities, 1, change, work));
    for (const pair of equations.pairs) pair.guideBy();
    correctionFor(base, addScaled(equations.forces, -1, base.forces, work), work);
    addScaled(change, 1, work, change);
  }

  /** Returns the error that is left, in tolerances. */
  private iterate({ equations, change }: PerturbedRun): number {
    const { base, anderson, work, loads } = this;
    const share = needsTighterTolerance(base) ? 0.1 : 1;
    const velocityNoise = NOISE * velocityScale(base, base.velocities);
    const forceNoise =
      FORCE_NOISE *
      Math.max(forceNorms(base, base.forces, base.externalForces).external, base.pressureLoad, base.scales.force);
    for (let k = 0; k < change.length; k++)
      if (base.weights[k] === 0) change[k] = equations.prescribed[k] - base.prescribed[k];
    this.settleContact(equations, change);
    // Sharing what was learnt would save a few iterations, but make each derivative depend on the others in its run.
    anderson.forget();
    for (let iteration = 1; ; iteration++) {
      equations.evaluate(addScaled(base.velocities, 1, change, work));
      addScaled(equations.forces, -1, base.forces, work);
      const { unbalanced, external } = forceNorms(
        base,
        work,
        addScaled(equations.externalForces, -1, base.externalForces, loads),
      );
      correctionFor(base, work, work);
      const error = Math.max(
        weightedNorm(work, base.weights) /
          (share * TOLERANCE * weightedNorm(change, base.weights) + noiseGrowth(iteration) * velocityNoise),
        unbalanced / (share * FORCE_TOLERANCE * external + noiseGrowth(iteration) * forceNoise),
      );
      if (!(error >= 1) || iteration === MAX_ITERATIONS) return error;
      anderson.advance(change, work);
    }
  }
}
