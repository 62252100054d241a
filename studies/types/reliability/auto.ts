// Picks a method by the cost of an evaluation, the number of variables and the budget, and checks what it gives.
import { Z95, type Interval } from '../../../src/maths/intervals.js';
import { counted, share } from '../../../src/text/wording.js';
import { normalPoints } from '../../methods/designs/normal-points.js';
import type { GradientSetup } from '../../methods/gradients/settings.js';
import { limitStateMethod, type Analysis } from '../../methods/reliability/analysis.js';
import { sampleDesignPoints } from '../../methods/reliability/approximation/form.js';
import { monteCarlo, sampleDirectly } from '../../methods/reliability/direct-sampling.js';
import { ActiveLearner, learningCap } from '../../methods/reliability/learning/active-learning.js';
import { fails } from '../../methods/reliability/limit-state.js';
import type { Estimate, ReliabilityMethod, ReliabilityProblem } from '../../methods/reliability/method.js';
import {
  adaptiveImportanceSampling,
  importanceSampling,
} from '../../methods/reliability/sampling/importance-sampling.js';
import { subsetSimulation } from '../../methods/reliability/sampling/subset.js';

/** With a smaller budget, even formulas are treated as expensive. */
const AMPLE = 10_000;
const MOST_LEARNED_VARIABLES = 25;
const PILOT = 5000;
/** Values of variables that plain sampling may draw: about a second's worth. */
const MOST_PLAIN_VALUES = 2e6;
const TEST_RUNS = 16;
const CHECK_COV = 0.1;

const chosen = (estimate: Estimate, method: string, reason: string, check: string): Estimate => ({
  ...estimate,
  method,
  method_reason: reason,
  method_check: check,
});

const EXACT = 'None is needed: plain sampling assumes nothing, and its interval is exact.';

/** Whether two estimates differ by more than three standard errors. */
function disagree(a: Estimate, b: Estimate): boolean {
  if (!a.cov || !b.cov) return a.interval![0] > b.interval![1] || b.interval![0] > a.interval![1];
  return Math.abs(Math.log(a.pf / b.pf)) > 3 * Math.hypot(a.cov, b.cov);
}

/** Importance sampling, and subset simulation to check it: they go wrong in different ways. */
async function sampleTwice(analysis: Analysis, reason: string): Promise<Estimate> {
  const { state } = analysis;
  const quiet = { ...analysis, warn() {} };
  const warnings: string[] = [];
  const main = await adaptiveImportanceSampling({
    ...analysis,
    state: state.within(Math.floor(Math.min(0.6 * state.remaining, 2000 / analysis.targetCov! ** 2))),
    warn: (message) => warnings.push(message),
  });
  if (main.status !== 'converged') {
    const second = await subsetSimulation(quiet);
    const check = `Importance sampling did not converge; it gave ${share(main.pf)}.`;
    if (second.status === 'converged' && !(main.interval![0] > second.interval![1]))
      return chosen(second, 'subset', reason, check);
    const better = (second.cov ?? Infinity) < (main.cov ?? Infinity);
    warnings.forEach(analysis.warn);
    if (better) return chosen({ ...second, status: main.status }, 'subset', reason, check);
    const tried = `Subset simulation gave ${share(second.pf)}, and did no better.`;
    return chosen(main, 'adaptive-importance', reason, tried);
  }
  const second = await subsetSimulation({
    ...quiet,
    state: state.within(1e6),
    targetCov: Math.max(CHECK_COV, analysis.targetCov!),
  });
  const check = `Subset simulation gave ${share(second.pf)}`;
  if (!disagree(main, second)) {
    const verdict =
      second.pf > 0 ? `${check}, which agrees.` : 'Subset simulation found no failure, and so shows nothing.';
    return chosen(main, 'adaptive-importance', reason, verdict);
  }
  analysis.warn(
    `Two methods disagree, at ${share(main.pf)} and ${share(second.pf)}. The interval spans both; use monte-carlo if you can.`,
  );
  const interval: Interval = [
    Math.min(main.interval![0], second.interval![0]),
    Math.max(main.interval![1], second.interval![1]),
  ];
  const cov = Math.abs(Math.log(main.pf / second.pf)) / Z95;
  // A method that goes wrong misses a region of failure, so the larger estimate is the likelier.
  const [larger, method] = main.pf > second.pf ? [main, 'adaptive-importance'] : [second, 'subset'];
  const spanning = { ...larger, interval, cov: cov < Infinity ? cov : null, status: 'not_converged' };
  return chosen(spanning, method, reason, `${check}, and importance sampling ${share(main.pf)}.`);
}

async function withAmpleBudget(analysis: Analysis, problem: ReliabilityProblem): Promise<Estimate> {
  const { state, generator, warn, targetCov } = analysis;
  const pilot = await state.evaluate(
    normalPoints(Math.min(PILOT, Math.floor(state.remaining / 10)), state.dimension, generator),
  );
  const failures = pilot.filter(fails).length;
  const needed = (pilot.length - failures) / (failures * targetCov! ** 2);
  const seen = `Evaluations are cheap, and ${failures} of ${counted(pilot.length, 'trial part')} failed`;
  if (failures < 10 || needed > Math.min(state.remaining / 2, MOST_PLAIN_VALUES / state.dimension)) {
    return sampleTwice(analysis, `${seen}: too few for plain sampling.`);
  }
  const plain = { ...problem, targetCov, budget: state.remaining };
  const sampling = { evaluator: state.within(Infinity).evaluator, generator, warn };
  const estimate = await sampleDirectly(plain, state.columns.criterion, sampling, { least: pilot.length });
  return chosen(estimate, 'monte-carlo', `${seen}: enough for plain sampling.`, EXACT);
}

/** Learns a surrogate. Where that does not settle, its idea of the failures guides sampling of the model itself. */
async function learn(analysis: Analysis, reason: string): Promise<Estimate> {
  const { state } = analysis;
  const cap = learningCap(state.dimension);
  const warnings: string[] = [];
  const capped = state.within(state.remaining < 1.5 * cap ? Infinity : cap);
  const learner = new ActiveLearner(
    { ...analysis, state: capped, warn: (message) => warnings.push(message) },
    TEST_RUNS,
  );
  const learned = await learner.run();
  if (learned.status !== 'converged' && learned.interval![1] > 1e-12 && learner.proposal && state.remaining >= 100) {
    const check = `A surrogate gave ${share(learned.pf)} but did not settle, so it only guided the sampling.`;
    return chosen(await importanceSampling(analysis, learner.proposal), 'adaptive-importance', reason, check);
  }
  warnings.forEach(analysis.warn);
  const runs = learned.surrogate?.checked_points;
  const check = runs
    ? `${counted(runs, 'fresh run')}, on the limit state and far from all others, left the estimate standing.`
    : 'The surrogate did not get as far as its check.';
  return chosen(learned, 'active-learning', reason, check);
}

async function choose(analysis: Analysis, problem: ReliabilityProblem, setup: GradientSetup): Promise<Estimate> {
  const { state, costly } = analysis;
  if (!costly && state.remaining >= AMPLE) return withAmpleBudget(analysis, problem);
  const expense = costly ? 'Each evaluation runs a model' : 'The budget is small';
  const variables = counted(state.dimension, 'variable');
  if (state.dimension <= MOST_LEARNED_VARIABLES)
    return learn(analysis, `${expense}, and a surrogate can learn ${variables}.`);
  const reason = `${expense}, and ${variables} are too many for a surrogate.`;
  if (state.remaining < 20 * state.dimension) {
    return chosen(await subsetSimulation(analysis), 'subset', reason, 'The budget allows none beyond the interval.');
  }
  const check = 'A tenth of the samples looked for failures away from the design points.';
  return chosen(await sampleDesignPoints(analysis, setup), 'importance', reason, check);
}

export const auto: ReliabilityMethod = (problem) => {
  const { costly, budget, space } = problem;
  if (problem.samples !== undefined || budget < 20) {
    const { evaluations, run } = monteCarlo(problem);
    const reason =
      problem.samples === undefined
        ? 'The budget is too small for anything else.'
        : 'The plan asks for a number of samples.';
    return {
      method: 'monte-carlo',
      evaluations,
      run: async (session) => chosen(await run(session), 'monte-carlo', reason, EXACT),
    };
  }
  const setup = problem.gradients();
  return limitStateMethod({
    cap: () => (costly ? Math.max(1000, 50 * space.dimension) : Math.max(2e6, 1e4 / (problem.targetCov ?? 1) ** 2)),
    least: () => 1,
    guided: true,
    defaultCov: 0.05,
    run: (analysis) => choose(analysis, problem, setup),
  })(problem);
};
