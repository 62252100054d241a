// What every method is given, and what it gives back. It sees a model only as an `Evaluator`.
import type { Generator } from '../../src/maths/generator.js';
import type { YamlSource } from '../../src/text/yaml-source.js';
import type { Batch, Evaluator, Points, RunRequests } from '../plan/evaluator.js';
import { unansweredCalls, type PlanModel } from '../plan/plan-model.js';
import type { Quantities } from '../plan/quantities.js';
import type { SecondModel } from '../plan/schema.js';
import { nominalPoint, type Variables } from '../plan/variables/variables.js';

/** What a study type and its method may know about the rest of the plan. */
export interface StudyContext {
  source: YamlSource;
  variables: Variables;
  responses: readonly string[];
  quantities: Quantities;
  /** Whether an evaluation runs a model, rather than formulas alone. */
  costly: boolean;
  model?: PlanModel;
  /** Read it through `guideOf`. */
  guide?: PlanModel;
}

/**
 * The plan's tooling on the solver that gives derivatives, where its own gives none. Ask after reading the study's
 * formulas: there is no guide unless it can answer them all.
 */
export function guideOf({ guide, quantities, variables }: StudyContext): PlanModel | undefined {
  return guide && unansweredCalls(guide, quantities.outputCalls, nominalPoint(variables)).length === 0
    ? guide
    : undefined;
}

/** All that a running method sees. Given the same answers it asks for the same points, so resuming is replaying. */
export interface MethodSession {
  evaluator: Evaluator;
  generator: Generator;
  warn(message: string): void;
  /** Tells the user at once, and leaves the result alone. */
  notify(message: string): void;
  /** Starts the model that `PreparedMethod.secondModel` asks for. It shares the journal, the table and the budget. */
  secondModel(): Promise<{ evaluator: Evaluator; description: string }>;
  /**
   * Starts `PreparedMethod.guide`, which shares them too. It runs on the mesh that the study's own runs have at the time,
   * with no correction. Its failures never stop the study.
   */
  guide(): Promise<Evaluator>;
}

export interface MethodResult {
  /** `completed`, `converged`, or the reason for stopping short. */
  status: string;
}

export interface PreparedMethod<Result, Session = MethodSession> {
  /** How many evaluations it takes, or at most takes. */
  evaluations: { count: number; exact: boolean };
  method?: string;
  secondModel?: SecondModel;
  /** From `guideOf`, if the method will run it. */
  guide?: PlanModel;
  run(session: Session): Promise<Result>;
}

export function byName<T>(names: readonly string[], value: (name: string, index: number) => T): Record<string, T> {
  return Object.fromEntries(names.map((name, index) => [name, value(name, index)]));
}

/** A part of another evaluator's budget, for one step of a method. */
export class BudgetedEvaluator implements Evaluator {
  used = 0;
  private readonly before: number;

  constructor(
    private readonly whole: Evaluator,
    private readonly budget = Infinity,
    private readonly reserve = 0,
  ) {
    this.before = whole instanceof BudgetedEvaluator ? whole.used : 0;
  }

  get remaining(): number {
    return Math.max(Math.min(this.whole.remaining - this.reserve, this.budget - this.used), 0);
  }

  part(budget: number): BudgetedEvaluator {
    return new BudgetedEvaluator(this, budget);
  }

  /** All but so many of what is left, whoever spends it. */
  leaving(reserve: number): BudgetedEvaluator {
    return new BudgetedEvaluator(this, Infinity, reserve);
  }

  /** Counts evaluations of another model that shares the budget. */
  charge(count: number): void {
    this.used += count;
    if (this.whole instanceof BudgetedEvaluator) this.whole.charge(count);
  }

  expect(total: number): void {
    this.whole.expect(this.before + Math.ceil(total));
  }

  evaluate(points: Points, requests?: RunRequests): Promise<Batch> {
    this.used += points.count;
    return this.whole.evaluate(points, requests);
  }
}
