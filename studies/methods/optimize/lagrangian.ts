import type { NloptAnswer } from './nlopt.js';

const FIRST_PENALTY = 30;
const GROWTH = 8;
/** The penalty grows unless a round has cut the violation to this share. */
const PROGRESS = 0.25;

/** The augmented Lagrangian of Powell, Hestenes and Rockafellar, for the constraints that a method cannot take itself. */
export class Lagrangian {
  private penalty = FIRST_PENALTY;
  private lastViolation = Infinity;
  private readonly multipliers: number[];

  /** `absorbed` tells, for each constraint, whether it goes into the objective. */
  constructor(
    private readonly equalities: readonly boolean[],
    private readonly absorbed: readonly boolean[],
  ) {
    this.multipliers = equalities.map(() => 0);
  }

  /** The rows that the method sees: the augmented objective, and the constraints that are left. */
  apply({ values: [objective, ...constraints], slopes }: NloptAnswer): NloptAnswer {
    const forces = this.forces(constraints);
    const added = forces.reduce(
      (sum, force, k) => sum + (force ** 2 - this.multipliers[k] ** 2) / (2 * this.penalty),
      0,
    );
    const left = <Row>(rows: readonly Row[]): Row[] => rows.filter((_, k) => !this.absorbed[k]);
    const slope = slopes?.[0].map((value, axis) =>
      forces.reduce((sum, force, k) => sum + force * slopes[k + 1][axis], value),
    );
    return { values: [objective + added, ...left(constraints)], slopes: slope && [slope, ...left(slopes!.slice(1))] };
  }

  /** Takes the constraints at the end of a round. Gives how far that point is from meeting them and their multipliers. */
  update(constraints: readonly number[]): number {
    const forces = this.forces(constraints);
    const violation = Math.max(0, ...forces.map((force, k) => Math.abs(force - this.multipliers[k]) / this.penalty));
    forces.forEach((force, k) => (this.multipliers[k] = force));
    if (violation > PROGRESS * this.lastViolation) this.penalty *= GROWTH;
    return (this.lastViolation = violation);
  }

  private forces(constraints: readonly number[]): number[] {
    return constraints.map((value, k) => {
      const force = this.absorbed[k] ? this.multipliers[k] + this.penalty * value : 0;
      return this.equalities[k] ? force : Math.max(0, force);
    });
  }
}
