import type { Call } from '../../plan/formulas/expression.js';
import { evaluateFormula } from '../../plan/formulas/interpreter.js';
import type { PlanModel } from '../../plan/plan-model.js';
import type { Job, Outcome, OutputRequest } from '../../plan/job.js';
import type { Points, RunRequests } from '../../plan/evaluator.js';

/** Makes the job of any row. Most jobs of a resumed study are needed only for a moment, so none is kept. */
export function jobMaker(
  points: Points,
  model: PlanModel,
  calls: readonly Call[],
  { nearby, replays }: RunRequests = {},
): (row: number) => Job {
  const inputs = model.inputs.map((formula) => evaluateFormula(formula, points));
  const args = calls.map((call) =>
    call.args.map((arg) => (arg.kind === 'text' ? arg.value : evaluateFormula(arg, points))),
  );
  const requestsAt = (row: number): OutputRequest[] =>
    calls.map(({ name }, k) => ({ name, args: args[k].map((arg) => (typeof arg === 'string' ? arg : arg[row])) }));
  const nearbyMakers = nearby?.map((each) => jobMaker(each, model, calls));
  return (row) => ({
    inputs: inputs.map((column) => column[row]),
    outputs: requestsAt(row),
    nearby: nearbyMakers?.map((jobAt) => jobAt(row)),
    replay: replays?.[row],
  });
}

const isOdd = (value: number | string): boolean => typeof value === 'number' && !Number.isFinite(value);

/** The outcome of a job that no model should be given. */
export function refusalOf({ inputs, outputs }: Job): Outcome | undefined {
  const odd = inputs.find(isOdd) ?? outputs.find(({ args }) => args.some(isOdd))?.args.find(isOdd);
  if (odd === undefined) return undefined;
  return { failure: { kind: 'input', reason: `impossible value: a formula for the model gives ${odd}` }, seconds: 0 };
}
