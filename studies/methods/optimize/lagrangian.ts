// The augmented Lagrangian of Hestenes (1969), Powell (1969) and Rockafellar (1973). With the penalty r, a constraint c
// with the multiplier m adds (n^2 - m^2) / 2r to the objective, where n = m + r c, but at least 0 for an inequality.
// After each round, n is the new multiplier.
import type { NloptAnswer } from './nlopt.js';

const FIRST_PENALTY = 30;
const GROWTH = 8;
/** The penalty grows unless a round has cut the violation to this share. */
const PROGRESS = 0.25;

export class Lagrangian {
  private penalty = FIRST_PENALTY;
  private lastViolation = Infinity;
  private readonly multipliers: number[];

  /** `penalized` tells, for each constraint, whether it goes into the objective. */
  constructor(
    private readonly equalities: readonly boolean[],
    private readonly penalized: readonly boolean[],
  ) {
    this.multipliers = equalities.map(() => 0);
  }

  /** The rows that the method sees: the augmented objective, and the constraints that are left. */
  apply({ values: [objective, ...constraints], slopes }: NloptAnswer): NloptAnswer {
    const nextMultipliers = this.nextMultipliers(constraints);
    const added = nextMultipliers.reduce(
      (sum, multiplier, k) => sum + (multiplier ** 2 - this.multipliers[k] ** 2) / (2 * this.penalty),
      0,
    );
    const left = <Row>(rows: readonly Row[]): Row[] => rows.filter((_, k) => !this.penalized[k]);
    const slope = slopes?.[0].map((value, axis) =>
      nextMultipliers.reduce((sum, multiplier, k) => sum + multiplier * slopes[k + 1][axis], value),
    );
    return { values: [objective + added, ...left(constraints)], slopes: slope && [slope, ...left(slopes!.slice(1))] };
  }

  /** Takes the constraints at the end of a round. Gives how far that point is from meeting them and their multipliers. */
  update(constraints: readonly number[]): number {
    const nextMultipliers = this.nextMultipliers(constraints);
    const violation = Math.max(
      0,
      ...nextMultipliers.map((multiplier, k) => Math.abs(multiplier - this.multipliers[k]) / this.penalty),
    );
    nextMultipliers.forEach((multiplier, k) => (this.multipliers[k] = multiplier));
    if (violation > PROGRESS * this.lastViolation) this.penalty *= GROWTH;
    return (this.lastViolation = violation);
  }

  private nextMultipliers(constraints: readonly number[]): number[] {
    return constraints.map((value, k) => {
      const multiplier = this.penalized[k] ? this.multipliers[k] + this.penalty * value : 0;
      return this.equalities[k] ? multiplier : Math.max(0, multiplier);
    });
  }
}
