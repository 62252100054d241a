import type { Equations } from './equations.js';
import { Tangent, type TangentMode } from './kernel.js';
import { Newton } from './newton.js';
import { missesAccuracy, updatePenalties } from './penalties.js';
import { bringToSheet, predict } from './prediction.js';

const MAX_ADAPTATIONS = 5;

export type Outcome = { iterations: number } | { failure: 'no equilibrium' } | { failure: 'loose tool'; tool: number };

/** Finds the velocities of one step, and leaves the equations evaluated at them. */
export class StepSolver {
  private readonly newton: Newton;
  private readonly velocities: Float64Array;
  private firstTangent: TangentMode = Tangent.secant;

  /** `tightening` multiplies the stages' tolerances. */
  constructor(
    private readonly equations: Equations,
    tightening: number,
  ) {
    this.newton = new Newton(equations, tightening);
    this.velocities = new Float64Array(equations.forces.length);
  }

  /** The next step does not start from the stresses of the last iteration. */
  startAfresh(): void {
    this.firstTangent = Tangent.secant;
  }

  solve(from: number, to: number): Outcome {
    const { equations, velocities, newton } = this;
    equations.beginStep(from, to);
    if (from === 0) updatePenalties(equations);
    predict(equations, velocities);
    const tool = equations.model.tools.findIndex((_, index) => !bringToSheet(equations, index, velocities));
    if (tool >= 0) return { failure: 'loose tool', tool };

    const iterations = newton.solve(velocities, this.firstTangent);
    this.firstTangent = Tangent.keep;
    let converged = iterations !== undefined;
    for (let k = 0; converged && k < MAX_ADAPTATIONS && missesAccuracy(equations); k++) {
      updatePenalties(equations);
      converged = newton.solve(velocities, Tangent.keep) !== undefined;
    }
    return converged && iterations !== undefined ? { iterations } : { failure: 'no equilibrium' };
  }
}
