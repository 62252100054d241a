import { GRADIENT_SHAPE, readGradients } from '../gradients/settings.js';
import type { StudyType } from '../study-type.js';
import { chooseMethod } from './choose-method.js';
import { findingsOf, type OptimizeFindings } from './findings.js';
import { GOAL_SHAPE, readGoal } from './goal.js';
import { METHODS } from './methods/methods.js';
import { addColumns, nominalProblem, traitsOf } from './nominal-problem.js';
import { Search } from './search.js';
import { STRATEGY_SHAPE, strategyFor } from './strategy.js';
import { summarizeOptimum } from './summary.js';

const shape = { ...GOAL_SHAPE, ...STRATEGY_SHAPE, ...GRADIENT_SHAPE };

/** The best design within the variables' ranges and the constraints. */
export const optimizeStudy: StudyType<typeof shape, OptimizeFindings> = {
  shape,
  summarize: summarizeOptimum,
  prepare(settings, context) {
    const { source, variables, quantities } = context;
    if (variables.design.length === 0) {
      source.report(['variables'], 'there is nothing to optimize; give a variable a range, as {lower: 4, upper: 10}');
    }
    const goal = readGoal(settings, context, (...place) => quantities.read(...place));
    if (!goal) return undefined;
    const gradients = readGradients(settings, context, { smooth: true });
    const { name, reason, smooth } = chooseMethod(settings, goal, gradients);
    const needs = { name, smooth, traits: traitsOf(goal, gradients), budget: settings.max_evaluations };
    const { budget, run } = strategyFor(settings, needs, source);
    const columns = addColumns(goal, quantities);
    const method = METHODS[name];
    const usesGradients = 'descend' in method && method.usesGradients;
    return {
      method: name,
      evaluations: { count: budget, exact: false },
      async run({ evaluator, generator }) {
        const search = new Search(nominalProblem(evaluator, { goal, columns, gradients, budget }));
        const findings = findingsOf(search, await run(search, generator), goal, context);
        return {
          method: name,
          method_reason: reason,
          gradients: usesGradients ? gradients.method : undefined,
          ...findings,
        };
      },
    };
  },
};
