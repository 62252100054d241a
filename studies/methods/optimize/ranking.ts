import { interquartileRange } from 'simple-statistics';
import { sumOf } from '../../../src/maths/dense.js';
import { distance, hasValues, rowsOf, type Jacobian, type Traits, type Trial } from './problem.js';

/** Shares of a constraint's scale: how far an equality may miss, and how near its limit an inequality is active. */
const FORMULA_SHARES = { equal: 1e-9, active: 1e-5 };
const MODEL_SHARES = { equal: 1e-3, active: 1e-2 };
/** An inequality may miss by rounding, and by no more. */
const ROUNDING = 1e-12;
/** A miss costs this many times as much as the same share of the objective's scale. */
const PENALTY = 30;

/** Compares designs. It measures the objective and each constraint against its scale: how much it varies over the cube. */
export class Ranking {
  /** The share of its scale to which a constraint can be met. */
  readonly precision: number;
  /** Of the objective, where that gave its scale. */
  firstGradient: readonly number[] = [];
  private readonly shares: typeof MODEL_SHARES;
  private measured?: number[];
  private firstObjective = 0;

  constructor(private readonly traits: Traits) {
    this.shares = traits.costly ? MODEL_SHARES : FORMULA_SHARES;
    this.precision = this.shares.equal;
  }

  /** Row 0 is the objective. */
  scale(row: number): number {
    return this.measured?.[row] ?? 1;
  }

  /** Only the first measure counts, so that verdicts never change after it. */
  measureSlopes(trial: Trial, slopes: Jacobian): void {
    if (this.measured) return;
    this.firstObjective = trial.objective;
    this.firstGradient = slopes[0];
    this.measured = rowsOf(trial).map((value, row) => Math.hypot(...slopes[row]) || Math.abs(value) || 1);
  }

  measureSample(sample: readonly Trial[]): void {
    const [first, ...others] = sample.filter(hasValues);
    if (this.measured || others.length === 0) return;
    const reach = others.reduce((most, { at }) => Math.max(most, distance(at, first.at)), 0);
    this.firstObjective = first.objective;
    const rows = [first, ...others].map(rowsOf);
    this.measured = rows[0].map((value, row) => {
      const values = rows.map((each) => each[row]);
      const spread = 2 * interquartileRange(values) || Math.max(...values) - Math.min(...values);
      return spread / reach || Math.abs(value) || 1;
    });
  }

  /** For each constraint, by what share of its scale it is violated. 0 where it holds. */
  violations({ constraints }: Trial): number[] {
    return constraints.map((value, k) => {
      const isEquality = this.traits.equalities[k];
      const miss = (isEquality ? Math.abs(value) : value) / this.scale(k + 1);
      return miss <= (isEquality ? this.shares.equal : ROUNDING) ? 0 : miss;
    });
  }

  violation(trial: Trial): number {
    return hasValues(trial) ? sumOf(this.violations(trial)) : Infinity;
  }

  isFeasible(trial: Trial): boolean {
    return this.violation(trial) === 0;
  }

  isActive({ constraints }: Trial, index: number): boolean {
    return this.traits.equalities[index] || constraints[index] >= -this.shares.active * this.scale(index + 1);
  }

  /** The scaled objective, with a penalty for what is missed. */
  merit(trial: Trial): number {
    return hasValues(trial) ? trial.objective / this.scale(0) + PENALTY * this.violation(trial) : Infinity;
  }

  /** Whether going from `last` to `next` has changed the objective, or halved the violation, at this tolerance of steps. */
  differs(next: Trial, last: Trial, tolerance: number): boolean {
    // Generous ranges inflate the scale.
    const unit = Math.min(this.scale(0), Math.abs(this.firstObjective) || Infinity);
    return (
      this.violation(next) < this.violation(last) / 2 ||
      Math.abs(next.objective - last.objective) > unit * tolerance ** 1.5
    );
  }

  /** The order of answers: feasible designs by their objective, and then the others by their violation. */
  isBetter(a: Trial, b: Trial): boolean {
    const [own, other] = [this.violation(a), this.violation(b)];
    return own === other ? a.objective < b.objective : own < other;
  }

  /** The order for a search to follow. Chance never meets an equality, so here that counts only as a penalty. */
  precedes(a: Trial, b: Trial): boolean {
    const ofInequalities = (trial: Trial): number[] =>
      this.violations(trial).filter((_, k) => !this.traits.equalities[k]);
    const [own, other] = [a, b].map((trial) => (hasValues(trial) ? sumOf(ofInequalities(trial)) : Infinity));
    return own === other ? this.merit(a) < this.merit(b) : own < other;
  }

  best(trials: readonly Trial[]): Trial {
    return trials.reduce((best, trial) => (this.isBetter(trial, best) ? trial : best));
  }

  leader(trials: readonly Trial[]): Trial {
    return trials.reduce((leader, trial) => (this.precedes(trial, leader) ? trial : leader));
  }
}
