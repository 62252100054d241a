// Semi-analytic sensitivities, by direct differentiation. Each perturbed model takes the base model's steps and contacts,
// and carries its own state. Its velocities are those that leave it with the base model's residual. That is a linear
// problem in the step's true Jacobian, which is factored once for all. So a parameter costs one right side, and two
// evaluations: for that right side, and for its new state. The second also checks the solution, which is refined if need be.
import { blankShape } from '../../src/model/sheet-state.js';
import type { SolveResult } from '../../src/results/result.js';
import { quote } from '../../src/text/wording.js';
import type { Perturbation } from '../common/solver.js';
import { Anderson } from './anderson.js';
import { Equations } from './equations.js';
import type { FlowKernel } from './kernel.js';
import { FlangeDamper } from './flange-damper.js';
import { Recorder } from './frames.js';
import { LINEAR } from './perturbations.js';
import { correctionFor, forceNorms, velocityScale } from './residual.js';
import { Jacobian, type NodalMatrix } from './tangent-matrix.js';
import { addScaled, weightedNorm } from '../../src/maths/long-vectors.js';

/** Of the changes in the velocities and in the forces. */
const TOLERANCE = 1e-2;
const FORCE_TOLERANCE = 2e-2;
/** The next step makes up for most of a step's error, but nothing follows a stage's last. It gets this share of them. */
const AT_END = 0.1;
/**
 * What rounding leaves at least, as shares of the velocities and of the forces themselves. Stiff penalties leave more,
 * so the floor grows with each iteration, up to a limit.
 */
const NOISE = 1e-13;
const FORCE_NOISE = 1e-11;
const noiseGrowth = (iteration: number): number => Math.min(1.5 ** iteration, 1e3);
const MAX_ITERATIONS = 20;
/** A step that ends further off than this many tolerances makes the derivative doubtful. */
const DOUBTFUL = 20;
/** So does a change of the velocities that leaps to this many times the parameter's, and its own so far, as where a flange buckles. */
const LEAP = 10;

interface PerturbedRun extends Perturbation {
  equations: Equations;
  recorder: Recorder;
  /** Its velocities less the base model's. */
  change: Float64Array;
  /** The change of its residual, until a solve turns that into a correction. */
  work: Float64Array;
  /** The largest change so far, as a share of the velocities. */
  largest: number;
  doubtful: boolean;
}

/** What all perturbed models share in a step. */
interface Linearisation {
  matrix: NodalMatrix;
  weights: Float64Array;
  /** Of the tolerances. */
  share: number;
  velocityNoise: number;
  forceNoise: number;
}

export class PerturbedRuns {
  private readonly perturbed: PerturbedRun[];
  private readonly loads: Float64Array;
  private readonly damper: FlangeDamper;
  private jacobian?: Jacobian;
  private anderson?: Anderson;

  constructor(
    private readonly kernel: FlowKernel,
    private readonly base: Equations,
    perturbations: readonly Perturbation[],
  ) {
    this.damper = new FlangeDamper(base);
    this.loads = new Float64Array(base.forces.length);
    this.perturbed = perturbations.map((perturbation) => {
      const equations = new Equations(kernel, base.matrix, perturbation.model, blankShape(perturbation.model), base);
      return {
        ...perturbation,
        equations,
        recorder: new Recorder(equations),
        change: this.loads.slice(),
        work: this.loads.slice(),
        largest: 0,
        doubtful: false,
      };
    });
  }

  beginStage(index: number): void {
    for (const { equations, change } of this.perturbed) {
      equations.beginStage(index);
      equations.pairs.forEach((pair, k) => pair.guideBy(this.base.pairs[k]));
      change.fill(0);
    }
  }

  /** The base model's, and then the perturbed ones'. */
  get all(): Equations[] {
    return [this.base, ...this.perturbed.map(({ equations }) => equations)];
  }

  /** Solves the step that the base model has just solved. */
  follow(): void {
    if (this.perturbed.length === 0) return;
    const linearisation = this.linearise();
    const scale = velocityScale(this.base, this.base.velocities);
    const residuals = this.perturbed.map((run) => this.predict(run));
    linearisation.matrix.solveAll(this.perturbed.map(({ work }) => work));
    this.perturbed.forEach((run, k) => {
      if (!(this.correct(run, residuals[k], linearisation) < DOUBTFUL)) run.doubtful = true;
      const share = weightedNorm(run.change, linearisation.weights) / scale;
      if (run.largest > 0 && share > LEAP * Math.max(LINEAR, run.largest)) run.doubtful = true;
      run.largest = Math.max(run.largest, share);
    });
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
          `The derivatives by ${quote(name)} did not converge in every step, or leapt in one, as where the sheet buckles. Check them against METHOD="fdm".`,
      );
  }

  private linearise(): Linearisation {
    const { base } = this;
    const { weights, scales } = base;
    const jacobian = (this.jacobian ??= new Jacobian(this.kernel, base.matrix));
    base.differentiate(jacobian);
    this.damper.addTo(jacobian);
    jacobian.constrain(weights, () => (1e-9 * scales.force * base.duration) / scales.thickness);
    const { external } = forceNorms(base, base.forces, base.externalForces);
    return {
      matrix: jacobian.factor() ? jacobian : base.matrix,
      weights,
      share: base.time === base.stage.end ? AT_END : 1,
      velocityNoise: NOISE * velocityScale(base, base.velocities),
      forceNoise: FORCE_NOISE * Math.max(external, base.pressureLoad, scales.force),
    };
  }

  /** Returns the norms of the changes in the forces. */
  private evaluate({ equations, change, work }: PerturbedRun): ReturnType<typeof forceNorms> {
    const { base, loads } = this;
    equations.evaluate(addScaled(base.velocities, 1, change, work));
    this.damper.resist(change, addScaled(equations.forces, -1, base.forces, work));
    return forceNorms(base, work, addScaled(equations.externalForces, -1, base.externalForces, loads));
  }

  /** Evaluates the last step's change, and returns the norm of its residual. */
  private predict(run: PerturbedRun): number {
    const { weights, prescribed } = this.base;
    const { equations, change } = run;
    for (let k = 0; k < change.length; k++) if (weights[k] === 0) change[k] = equations.prescribed[k] - prescribed[k];
    return this.evaluate(run).unbalanced;
  }

  /** Expects the correction for a residual of the given norm. Returns the error that is left, in tolerances. */
  private correct(run: PerturbedRun, residual: number, linearisation: Linearisation): number {
    const { change, work } = run;
    const { weights, share, velocityNoise, forceNoise } = linearisation;
    if (residual === 0) return 0;
    let compliance = weightedNorm(work, weights) / residual;
    for (let k = 0; k < change.length; k++) if (weights[k] > 0) change[k] += work[k];
    for (let iteration = 1; ; iteration++) {
      const growth = noiseGrowth(iteration);
      const { unbalanced, external } = this.evaluate(run);
      const forceError = unbalanced / (share * FORCE_TOLERANCE * external + growth * forceNoise);
      const allowed = share * TOLERANCE * weightedNorm(change, weights) + growth * velocityNoise;
      // A residual that has all but vanished needs no solve to show that its correction is small.
      if (forceError < 1 && compliance * unbalanced < allowed) return forceError;
      correctionFor(linearisation, work, work);
      const size = weightedNorm(work, weights);
      const error = Math.max(size / allowed, forceError);
      if (!(error >= 1) || iteration === MAX_ITERATIONS) return error;
      compliance = size / unbalanced;
      this.anderson ??= new Anderson(weights, MAX_ITERATIONS);
      if (iteration === 1) this.anderson.forget();
      this.anderson.advance(change, work);
    }
  }
}
