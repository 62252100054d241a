import { secondModelAt, secondModelSchema, type SecondModel } from '../plan/second-model.js';
import type { Session, StudyContext } from '../study-type.js';
import { rounded } from '../summary/words.js';
import { constraintStates, designOf, type ConstraintState, type Design } from './findings.js';
import { nominalProblem, type NominalParts } from './nominal-problem.js';
import { hasValues } from './problem.js';
import type { Search } from './search.js';

export const VERIFY_SHAPE = {
  verify: secondModelSchema('verify: explicit').describe(
    'Runs the initial and the best design again, on another model.',
  ),
};

/** The initial design and the best. */
export const VERIFY_RUNS = 2;

export interface Verification {
  /** The model that checked, in words. */
  model: string;
  /** Each is absent if its run failed. */
  initial?: Design;
  best?: Design;
  /** At the best design. */
  constraints: ConstraintState[];
  /** Whether this model too prefers the best design to the initial one. */
  confirmed: boolean;
}

export function readVerify(
  verify: string | Record<string, unknown> | undefined,
  { model, source }: StudyContext,
): SecondModel | undefined {
  if (verify === undefined) return undefined;
  if (model) return secondModelAt('verify', verify);
  source.report(['study', 'verify'], 'a study of formulas has no other solver to check with; remove this key');
  return undefined;
}

/** Runs the initial and the best design on the second model. */
export async function verifyOptimum(
  session: Session,
  search: Search,
  parts: NominalParts,
  context: StudyContext,
): Promise<Verification> {
  const spent = parts.budget - search.problem.remaining;
  const { judge, trials, problem } = search;
  const { evaluator, description } = await session.secondModel();
  const [start, found] = [trials[0], judge.best(trials)];
  const checked = await nominalProblem(evaluator, { ...parts, budget: VERIFY_RUNS }).evaluate(
    [problem.start, found.at],
    false,
  );
  const [initial, best] = checked.map((trial) =>
    hasValues(trial)
      ? { ...designOf(trial, search, parts.goal, context), evaluation: spent + trial.evaluation }
      : undefined,
  );
  // Where the search gave up some objective to meet the constraints, the gain is in the constraints.
  const paid = !hasValues(start) || found.objective > start.objective;
  const gained = paid
    ? judge.violation(checked[1]) <= judge.violation(checked[0])
    : !(checked[1].objective > checked[0].objective);
  const constraints = best ? constraintStates(checked[1], search, parts.goal) : [];
  for (const { constraint, margin } of constraints.filter(({ satisfied }) => !satisfied)) {
    session.warn(
      `In the check, the best design breaks ${constraint} by ${rounded(-margin)}. Tighten that limit to allow for the difference between the models.`,
    );
  }
  return { model: description, initial, best, constraints, confirmed: best !== undefined && gained };
}
