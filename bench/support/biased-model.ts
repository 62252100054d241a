// Multi-fidelity on a plan of formulas, which has no second model: the cheap one is the same formulas, made wrong.
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../src/package.js';
import type { LimitState } from '../../studies/methods/reliability/limit-state.js';
import type { Estimate } from '../../studies/methods/reliability/method.js';

const built = <Module>(path: string): Promise<Module> =>
  import(pathToFileURL(packagePath(`dist/studies/${path}.js`)).href);
const { Generator } = await built<typeof import('../../src/maths/generator.js')>('../src/maths/generator');
const { BudgetedEvaluator } = await built<typeof import('../../studies/methods/method.js')>('methods/method');
const { EvaluationCounter } = await built<typeof import('../../studies/running/progress.js')>('running/progress');
const { PlanEvaluator } = await built<typeof import('../../studies/running/evaluation/plan-evaluator.js')>(
  'running/evaluation/plan-evaluator',
);
const { readPlan } = await built<typeof import('../../studies/read-plan.js')>('read-plan');
const { addCriterion, ModelLimitState } = await built<
  typeof import('../../studies/methods/reliability/limit-state.js')
>('methods/reliability/limit-state');
const { twoPhaseSampling } = await built<typeof import('../../studies/methods/reliability/learning/multi-fidelity.js')>(
  'methods/reliability/learning/multi-fidelity',
);
const { RandomSpace } =
  await built<typeof import('../../studies/plan/variables/variables.js')>('plan/variables/spaces');

/** The method's defaults for a model. */
const [BUDGET, TARGET_COV] = [5000, 0.1];

/** It sees 85 % of each variable's scatter, shifted and rippled: a beta of 3 looks like 3.1 to 4. */
function biased(state: LimitState): LimitState {
  const shift = 0.3 / Math.sqrt(state.dimension);
  const seen = (u: Float64Array): Float64Array =>
    u.map((value, axis) => 0.85 * value + shift * Math.cos(2 * value + axis));
  return {
    dimension: state.dimension,
    tree: state.tree,
    remaining: Infinity,
    evaluate: async (points) =>
      (await state.evaluate(points.map(seen))).map((trial, k) => ({ ...trial, u: points[k] })),
  };
}

/** Its `evaluations` are the accurate ones. */
export async function withBiasedModel(
  written: { study: { failure: string } },
  seed: number,
): Promise<Estimate & { evaluations: number }> {
  const plan = await readPlan(written);
  const columns = addCriterion(plan.quantities, plan.quantities.read(written.study.failure, [])!, 'compared');
  const evaluator = new PlanEvaluator({ plan, counter: new EvaluationCounter(0, () => {}) });
  const space = new RandomSpace(plan.variables);
  const [state, cheap] = [0, 1].map(() => new ModelLimitState(new BudgetedEvaluator(evaluator), space, columns));
  const analysis = { state, generator: Generator.fromSeed(seed), warn() {}, costly: true, targetCov: TARGET_COV };
  const estimate = await twoPhaseSampling(analysis, biased(cheap), () => BUDGET - state.used - cheap.used);
  return { ...estimate, evaluations: state.used };
}
