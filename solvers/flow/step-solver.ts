import type { Equations } from './equations.js';
import { Tangent, type TangentMode } from './kernel.js';
import { Newton, type Goal } from './newton.js';
import { adaptPenalties, missesAccuracy, startPenalties } from './penalties.js';
import { bringToSheet, predict } from './prediction.js';
import type { PerturbedRuns } from './perturbed-runs.js';

const MAX_ADAPTATIONS = 5;
const MAX_EXTRA_ITERATIONS = 45;

export type Outcome = { iterations: number } | { failure: 'no equilibrium' } | { failure: 'loose tool'; tool: number };

/** Finds the velocities of one step, and leaves the equations evaluated at them. */
export class StepSolver {
  private readonly newton: Newton;
  private readonly velocities: Float64Array;

  constructor(
    private readonly equations: Equations,
    private readonly perturbed: PerturbedRuns,
    goal: Goal,
  ) {
    this.newton = new Newton(equations, goal);
    this.velocities = new Float64Array(equations.forces.length);
  }

  /**
   * `retries` counts the failures just before. A shorter step is no easier for a sheet that starts from rest or has no
   * viscosity, so each of them also allows MITER more iterations. `guess` is the same step's solution for a nearly equal model.
   */
  solve(from: number, to: number, retries: number, guess?: Float64Array): Outcome {
    const { equations, velocities, newton } = this;
    for (const each of this.perturbed.all) each.beginStep(from, to);
    if (from === 0 && retries === 0) this.startContact();
    predict(equations, velocities, retries === 0 ? guess : undefined);
    const tool = equations.model.tools.findIndex((_, index) => !bringToSheet(equations, index, velocities));
    if (tool >= 0) return { failure: 'loose tool', tool };

    const { maxIterations } = equations.stage.stepping;
    const allowed = maxIterations + Math.min(retries * maxIterations, MAX_EXTRA_ITERATIONS);
    let first: TangentMode = from === 0 || retries > 0 ? Tangent.secant : Tangent.keep;
    if (guess && retries === 0) {
      // A second linearisation at one place gives the dual variables and the pressures their values there.
      equations.linearise(velocities, Tangent.secant, 1, 0);
      first = Tangent.advance;
    }
    const iterations = newton.solve(velocities, first, allowed);
    let converged = iterations !== undefined;
    for (let k = 0; converged && k < MAX_ADAPTATIONS && missesAccuracy(equations); k++) {
      this.perturbed.follow();
      this.perturbed.all.forEach(adaptPenalties);
      converged = newton.solve(velocities, Tangent.keep, allowed) !== undefined;
    }
    return converged && iterations !== undefined ? { iterations } : { failure: 'no equilibrium' };
  }

  /** Moves the model and its perturbed copies on to the end of the step that was just solved. */
  commit(): void {
    this.perturbed.follow();
    for (const each of this.perturbed.all) {
      adaptPenalties(each);
      each.commit();
    }
  }

  private startContact(): void {
    const { equations } = this;
    this.perturbed.all.forEach(startPenalties);
    equations.evaluateContact(this.velocities.fill(0));
    for (const pair of equations.pairs) pair.noteFacing();
  }
}
