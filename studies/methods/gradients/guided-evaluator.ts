import type { Batch, Evaluator, Points, RunRequests } from '../../plan/evaluator.js';

/** Sends the runs that are to carry derivatives to a guide, and all others to the study's own model. */
export class GuidedEvaluator implements Evaluator {
  /** How many evaluations the guide has made. */
  guided = 0;

  constructor(
    private readonly own: Evaluator,
    private readonly guide: Evaluator,
  ) {}

  get remaining(): number {
    return this.own.remaining;
  }

  expect(total: number): void {
    this.own.expect(total);
  }

  evaluate(points: Points, requests?: RunRequests): Promise<Batch> {
    if (!requests?.nearby) return this.own.evaluate(points, requests);
    this.guided += points.count;
    return this.guide.evaluate(points, requests);
  }
}
