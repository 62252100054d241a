import { GRADIENT_SHAPE, readGradients } from '../../methods/gradients/settings.js';
import { GuidedEvaluator } from '../../methods/gradients/guided-evaluator.js';
import { BudgetedEvaluator, guideOf } from '../../methods/method.js';
import { addColumns, traitsOf } from '../../methods/optimize/nominal-problem.js';
import { hasValues } from '../../methods/optimize/problem.js';
import { METHODS, STRATEGY_SHAPE, strategyFor } from '../../methods/optimize/strategy.js';
import { hasStatistics } from '../../methods/robust/terms.js';
import type { StudyType } from '../study-type.js';
import { chooseMethod } from './choose-method.js';
import { searchOptimum } from './confirm.js';
import { findingsOf, keepDeck, type OptimizeFindings } from './findings.js';
import { GOAL_SHAPE, readGoal, statisticsReader } from './goal.js';
import { prepareRobust, refuseScatterKeys, SCATTER_SHAPE } from './robust.js';
import { summarizeOptimum } from './summary.js';
import { trustRegionOutcome } from './trust-region-outcome.js';
import { readVerify, VERIFY_RUNS, VERIFY_SHAPE, verifyOptimum } from './verify.js';

const shape = { ...GOAL_SHAPE, ...STRATEGY_SHAPE, ...GRADIENT_SHAPE, ...VERIFY_SHAPE, ...SCATTER_SHAPE };

/** The best design within the variables' ranges and the constraints. */
export const optimizeStudy: StudyType<typeof shape, OptimizeFindings> = {
  shape,
  takesGuide: true,
  summarize: summarizeOptimum,
  prepare(settings, context) {
    const { source, variables, quantities } = context;
    if (variables.design.length === 0) {
      source.report(['variables'], 'there is nothing to optimize; give a variable a range, as {lower: 4, upper: 10}');
    }
    const goal = readGoal(settings, context, statisticsReader(context));
    if (!goal) return undefined;
    if (hasStatistics(goal)) return prepareRobust(goal, settings, context);
    refuseScatterKeys(settings, context);
    const asksForGlobal = settings.batch !== undefined || settings.polish !== undefined;
    const mayTrustRegion = settings.method === 'auto' ? !asksForGlobal : settings.method === 'trust-region';
    const takesGuide = mayTrustRegion && settings.gradients !== 'fdm';
    const guide = takesGuide ? guideOf(context) : undefined;
    const sloped = guide ? { ...context, model: guide } : context;
    const gradients = { ...readGradients(settings, sloped, { smooth: true }), isGuided: guide !== undefined };
    const { name, reason, smooth } = chooseMethod(settings, goal, gradients);
    const secondModel = readVerify(settings.verify, context);
    const checks = secondModel ? VERIFY_RUNS : 0;
    if (settings.max_evaluations <= checks) {
      source.report(['study', 'max_evaluations'], `verify alone takes ${checks} evaluations; allow more`);
    }
    const needs = { name, smooth, traits: traitsOf(goal, gradients), budget: settings.max_evaluations - checks };
    const strategy = strategyFor(settings, needs, source);
    const { budget } = strategy;
    const columns = addColumns(goal, quantities);
    const method = METHODS[name];
    const usesGradients = 'descend' in method && method.usesGradients;
    return {
      method: name,
      evaluations: { count: budget + checks, exact: false },
      secondModel,
      guide,
      async run(session) {
        const parts = { goal, columns, gradients, budget, dropsDoubtful: strategy.isModelBased, history: [] };
        const guided = guide && new GuidedEvaluator(session.evaluator, await session.guide());
        const evaluator = new BudgetedEvaluator(guided ?? session.evaluator, needs.budget);
        const { mesh, ...optimum } = await searchOptimum({ ...session, evaluator }, strategy, parts, context);
        if (strategy.isModelBased && context.costly) optimum.outcome = trustRegionOutcome(optimum);
        const findings = { ...findingsOf(optimum, goal, context), mesh };
        const how = {
          method: name,
          method_reason: reason,
          gradients: usesGradients ? gradients.method : undefined,
          solvers: guided && {
            guide: guide.solver!,
            judge: context.model!.solver!,
            guide_evaluations: guided.guided,
            judge_evaluations: evaluator.used - guided.guided,
          },
        };
        const { best } = optimum;
        if (!hasValues(best)) return { ...how, ...findings };
        const deck = keepDeck(best, context, session);
        const verification = secondModel && (await verifyOptimum(session, optimum, parts, context, evaluator.used));
        const isRefuted = verification?.confirmed === false || (mesh?.mode === 'auto' && mesh.confirmed !== true);
        const isUnconfirmed = isRefuted && ['converged', 'completed'].includes(findings.status);
        return { ...how, ...findings, ...(isUnconfirmed && { status: 'not_confirmed' }), deck, verification };
      },
    };
  },
};
