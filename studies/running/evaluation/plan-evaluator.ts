import { setImmediate } from 'node:timers/promises';
import type { Batch, Evaluator, Points, RunRequests } from '../../plan/evaluator.js';
import type { Column } from '../../plan/formulas/interpreter.js';
import type { Plan } from '../../plan/plan.js';
import type { EvaluationCounter } from '../progress.js';
import type { ModelRuns } from './model-runs.js';

interface EvaluatorParts {
  plan: Plan;
  counter: EvaluationCounter;
  /** Absent in a study of formulas alone. */
  modelRuns?: ModelRuns;
  onBatch?: (batch: Batch) => void;
  signal?: AbortSignal;
}

function failWhereNotFinite(name: string, column: Column, failures: Map<number, string>): void {
  const undefinedReason = `${name} is not a number (NaN)`;
  const infiniteReason = `${name} is infinite`;
  for (let row = 0; row < column.length; row++) {
    if (Number.isFinite(column[row]) || failures.has(row)) continue;
    failures.set(row, Number.isNaN(column[row]) ? undefinedReason : infiniteReason);
  }
}

/** Runs the model, if the plan has one, and then the formulas. */
export class PlanEvaluator implements Evaluator {
  constructor(private readonly parts: EvaluatorParts) {}

  get remaining(): number {
    return this.parts.plan.study.budget - this.parts.counter.evaluations;
  }

  expect(total: number): void {
    this.parts.counter.expected = total;
  }

  async evaluate(points: Points, requests?: RunRequests): Promise<Batch> {
    const { plan, counter, modelRuns, onBatch, signal } = this.parts;
    signal?.throwIfAborted();
    const { count } = points;
    if (count > this.remaining) throw new Error('A method asked for more evaluations than max_evaluations leaves.');
    const failures = new Map<number, string>();
    for (const [name, column] of points.values) failWhereNotFinite(`the variable ${name}`, column, failures);
    // Formulas alone never wait for anything, and would starve the timers that keep the folder's lock fresh.
    const answers = await (modelRuns ? modelRuns.outputs(points, failures, requests) : setImmediate(undefined));

    const { values } = plan.quantities.evaluate(points, answers?.columns ?? []);
    const names = [...plan.quantities.formulas.keys()];
    for (const name of names) failWhereNotFinite(name, values.get(name)!, failures);
    const columns = names.map((name) => values.get(name)!);
    for (const row of failures.keys()) for (const column of columns) column[row] = NaN;

    const batch = { count, values, failures, runs: answers?.runs, kept: answers?.kept, isGuide: modelRuns?.isGuide };
    onBatch?.(batch);
    counter.closeBatch(count, failures, batch.isGuide);
    if (!batch.isGuide) counter.stopIfAllFailed(plan.run.give_up_after);
    return batch;
  }
}
