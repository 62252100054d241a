import type { Generator } from '../../../src/maths/generator.js';
import { counted } from '../../../src/text/wording.js';
import { BudgetedEvaluator, type MethodSession, type PreparedMethod } from '../method.js';
import { monteCarlo } from './direct-sampling.js';
import { guideOn, guideSetup, type Guide } from './guide.js';
import { addCriterion, ModelLimitState } from './limit-state.js';
import type { Estimate, ReliabilityMethod, ReliabilityProblem } from './method.js';

/** One run of a reliability method: its limit state, and when it is to stop. */
export interface Analysis {
  state: ModelLimitState;
  /** Absent where there is none, or its gradients would not pay. */
  guide?: Guide;
  generator: Generator;
  warn(message: string): void;
  /** Whether evaluations are expensive, and may be noisy. */
  costly: boolean;
  /** Absent where `samples` alone says when to stop. */
  targetCov?: number;
  samples?: number;
  batch?: number;
}

export interface MethodParts {
  /** The most evaluations to take where the plan sets no `max_evaluations`. */
  cap(problem: ReliabilityProblem): number;
  /** With a smaller budget the method cannot start. */
  least(dimension: number): number;
  /** Whether `samples` means anything to it. */
  takesSamples?: boolean;
  /** Whether it makes use of a guide. */
  guided?: boolean;
  defaultCov?: number;
  run(analysis: Analysis, session: MethodSession): Promise<Estimate>;
}

/** Evaluations for each variable, to show progress against until the method knows better. */
const FIRST_GUESS = 30;
/** With fewer, differences and a surrogate take so few runs that Flow's would cost more than they save. */
const LEAST_GUIDED_VARIABLES = 6;
const DEFAULT_COV = { formulas: 0.05, model: 0.1 };

/** The status of a method that stops short of its aim for want of evaluations. */
export function outOfBudget({ warn, state }: Analysis, aim: string, used = state.used): string {
  warn(`The study ended after ${counted(used, 'evaluation')}, ${aim}; raise max_evaluations.`);
  return 'max_evaluations';
}

function plainSampleInstead(problem: ReliabilityProblem, least: number): PreparedMethod<Estimate> {
  const plain = monteCarlo({ ...problem, samples: problem.budget, targetCov: undefined });
  return {
    ...plain,
    async run(session) {
      session.warn(`The method needs at least ${least} evaluations, so this is a plain sample; raise max_evaluations.`);
      return { ...(await plain.run(session)), status: 'max_evaluations' };
    },
  };
}

/** A method that works on the limit state in standard normal coordinates. */
export function limitStateMethod({
  cap,
  least,
  takesSamples,
  guided,
  defaultCov,
  run,
}: MethodParts): ReliabilityMethod {
  return (problem) => {
    const { space, costly, batch } = problem;
    if (problem.budget < least(space.dimension)) return plainSampleInstead(problem, least(space.dimension));
    const samples = takesSamples ? problem.samples : undefined;
    if (samples !== problem.samples) {
      problem.source.warn(['study', 'samples'], 'this method draws no fixed sample; max_evaluations limits its cost');
    }
    const usual = defaultCov ?? (costly ? DEFAULT_COV.model : DEFAULT_COV.formulas);
    const targetCov = problem.targetCov ?? (samples === undefined ? usual : undefined);
    const budget = problem.budget < Infinity ? problem.budget : cap(problem);
    const columns = addCriterion(problem.quantities, problem.criterion);
    const slopes = guided && space.dimension >= LEAST_GUIDED_VARIABLES ? guideSetup(problem) : undefined;
    const isOwn = slopes?.context.model === problem.model;
    return {
      evaluations: { count: budget, exact: false },
      guide: isOwn ? undefined : slopes?.context.model,
      async run(session) {
        const { evaluator, generator, warn } = session;
        evaluator.expect(Math.min(budget, FIRST_GUESS * (space.dimension + 2)));
        const state = new ModelLimitState(new BudgetedEvaluator(evaluator, budget), space, columns);
        const guide = slopes && guideOn(isOwn ? evaluator : await session.guide(), slopes);
        return run({ state, guide, generator, warn, costly, targetCov, samples, batch }, session);
      },
    };
  };
}
