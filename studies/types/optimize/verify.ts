import { legible } from '../../../src/text/wording.js';
import type { StudyContext } from '../../methods/method.js';
import { nominalProblem, type NominalParts } from '../../methods/optimize/nominal-problem.js';
import { hasValues } from '../../methods/optimize/problem.js';
import { secondModelAt, secondModelSchema, type SecondModel } from '../../plan/schema.js';
import type { Estimated } from '../../running/mesh/mesh-control.js';
import type { Session } from '../study-type.js';
import { constraintStates, designOf, type Optimum, type Verification } from './findings.js';
import { meshFindingsOf, pointOf } from './mesh-error.js';

export const VERIFY_SHAPE = {
  verify: secondModelSchema('verify: explicit').describe(
    'Runs the initial and the best design again, on another model.',
  ),
};

/** The initial design and the best. */
export const VERIFY_RUNS = 2;

export function readVerify(
  verify: string | Record<string, unknown> | undefined,
  { model, source }: StudyContext,
): SecondModel | undefined {
  if (verify === undefined) return undefined;
  if (model) return secondModelAt('verify', verify);
  source.report(['study', 'verify'], 'a study of formulas has no other solver to check with; remove this key');
  return undefined;
}

/** Runs the initial and the best design on the second model. The study has made `earlier` evaluations. */
export async function verifyOptimum(
  session: Session,
  { search, initial: start, best: found }: Optimum,
  parts: NominalParts,
  context: StudyContext,
  earlier: number,
): Promise<Verification> {
  const { ranking } = search;
  const { evaluator, mesh, description } = await session.secondModel();
  const problem = nominalProblem(evaluator, { ...parts, budget: VERIFY_RUNS }, earlier);
  const checked = mesh?.mode === 'auto' ? [] : await problem.evaluate([start.at, found.at], false);
  const estimates: Estimated[] = [];
  for (const trial of mesh?.mode === 'auto' ? [start, found] : []) {
    estimates.push(await mesh!.correctAt(pointOf(trial, context), undefined, { mesh: 'finest' }));
    checked.push(...(await problem.evaluate([trial.at], false)));
  }
  const [initial, best] = checked.map((trial) =>
    hasValues(trial) ? designOf(trial, search, parts.goal, context) : undefined,
  );
  // Where the search gave up some objective to meet the constraints, the gain is in the constraints.
  const paid = !hasValues(start) || found.objective > start.objective;
  const gained = paid
    ? ranking.violation(checked[1]) <= ranking.violation(checked[0])
    : !(checked[1].objective > checked[0].objective);
  const constraints = best ? constraintStates(checked[1], search, parts.goal) : [];
  for (const { constraint, margin } of constraints.filter(({ satisfied }) => !satisfied)) {
    session.warn(
      `In the check, the best design breaks ${constraint} by ${legible(-margin)}. Tighten that limit to allow for the difference between the models.`,
    );
  }
  const errors = estimates.length > 0 ? meshFindingsOf(mesh!, estimates[1], estimates[0], parts, search) : undefined;
  const failure = estimates.find((estimate) => typeof estimate === 'string');
  if (failure) session.warn(`The check is not for a converged mesh at both designs, because ${failure}.`);
  return { model: description, initial, best, constraints, confirmed: best !== undefined && gained, mesh: errors };
}
