import { Z95, type Interval } from '../../../../src/maths/intervals.js';
import { excludingFailed, type ConvergencePoint, type Estimate } from '../method.js';

/** With fewer equally weighted failures than this, the estimated scatter is itself too unsure to stop on. */
const LEAST_EFFECTIVE = 20;

/** `pf` as the mean of independent terms, most of them 0. */
export class WeightedCount {
  count = 0;
  readonly convergence: ConvergencePoint[] = [];
  private sum = 0;
  private squares = 0;
  private unanswered = 0;

  /** `unanswered` is the part of the term that is owed to failed evaluations. */
  add(term: number, unanswered = 0): void {
    this.count++;
    this.sum += term;
    this.squares += term * term;
    this.unanswered += unanswered;
  }

  get pf(): number {
    return Math.min(Math.max(this.sum / this.count || 0, 0), 1);
  }

  /** Equal terms have no scatter, but the next one might differ: the floor is about the binomial interval's. */
  get cov(): number {
    return this.sum > 0
      ? Math.sqrt(Math.max(1 / this.effectiveFailures - 1 / this.count, 4 / this.count ** 2))
      : Infinity;
  }

  get effectiveFailures(): number {
    return this.sum > 0 ? this.sum ** 2 / this.squares : 0;
  }

  /** Symmetric in the logarithm, as the estimate is skewed, and wider where few failures carry it. */
  get interval(): Interval {
    if (this.pf === 0) return [0, 1];
    const factor = Math.exp((Z95 + 2.4 / this.effectiveFailures) * this.cov);
    return [this.pf / factor, Math.min(this.pf * factor, 1)];
  }

  /** Whether a sample of a fixed size has seen enough failures for its interval to mean anything. */
  get isUsable(): boolean {
    return this.effectiveFailures >= LEAST_EFFECTIVE / 2;
  }

  reached(targetCov: number): boolean {
    return this.cov <= targetCov && this.effectiveFailures >= LEAST_EFFECTIVE;
  }

  /** How many terms in all would reach the target, by what has been seen. */
  needed(targetCov: number): number {
    return Math.ceil(this.count * Math.max((this.cov / targetCov) ** 2, LEAST_EFFECTIVE / this.effectiveFailures));
  }

  note(evaluations: number): void {
    this.convergence.push({ evaluations, pf: this.pf, interval: this.interval });
  }

  estimate(status: string): Estimate {
    const { pf, cov, interval, convergence } = this;
    const pf_excluding_failed = excludingFailed(pf, this.unanswered / this.count || 0);
    return { status, pf, cov: pf > 0 ? cov : null, interval, pf_excluding_failed, convergence };
  }
}
