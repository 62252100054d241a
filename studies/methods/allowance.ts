import type { Batch, Evaluator, Points, RunRequests } from '../plan/evaluator.js';

/** A part of another evaluator's budget, for one step of a method. */
export class Allowance implements Evaluator {
  used = 0;
  private readonly before: number;

  constructor(
    private readonly whole: Evaluator,
    private readonly budget = Infinity,
    private readonly reserve = 0,
  ) {
    this.before = whole instanceof Allowance ? whole.used : 0;
  }

  get remaining(): number {
    return Math.max(Math.min(this.whole.remaining - this.reserve, this.budget - this.used), 0);
  }

  part(budget: number): Allowance {
    return new Allowance(this, budget);
  }

  /** All but so many of what is left, whoever spends it. */
  leaving(reserve: number): Allowance {
    return new Allowance(this, Infinity, reserve);
  }

  expect(total: number): void {
    this.whole.expect(this.before + Math.ceil(total));
  }

  evaluate(points: Points, requests?: RunRequests): Promise<Batch> {
    this.used += points.count;
    return this.whole.evaluate(points, requests);
  }
}
