// An optimum counts only once it holds on a converged mesh.
import type { MeshFindings } from '../../../src/refinement/findings.js';
import { BudgetedEvaluator, type StudyContext } from '../../methods/method.js';
import { nominalProblem, type NominalParts } from '../../methods/optimize/nominal-problem.js';
import { distance, hasValues, type Problem, type Trial } from '../../methods/optimize/problem.js';
import type { Ranking } from '../../methods/optimize/ranking.js';
import { Search } from '../../methods/optimize/search.js';
import type { Outcome, Strategy } from '../../methods/optimize/strategy.js';
import { nominalPoint } from '../../plan/variables/variables.js';
import type { MeshEstimate } from '../../running/mesh/estimate.js';
import type { Estimated, MeshControl } from '../../running/mesh/mesh-control.js';
import { designSteps } from '../../running/mesh/steps.js';
import type { Session } from '../study-type.js';
import { optimumOf, type Optimum } from './findings.js';
import { meshFindingsOf, meshLimitsOf, pointOf } from './mesh-error.js';

type MeshedOptimum = Optimum & { mesh?: MeshFindings };

/** A design whose values are those of a converged mesh. */
interface Confirmed {
  trial: Trial;
  estimate: MeshEstimate;
}

const MOST_CORRECTIONS = 3;
/** Of a budget that the plan sets: what is kept back for going on after a correction. */
const KEPT_BACK = 0.25;
/** For going on once, in steps of a local method. */
const FURTHER_STEPS = 12;
/** Of each range. */
const SLOPE_STEP = 0.12;
/** A search that saw this many times the true gain has followed wrong slopes. */
const OVERSTATED = 2;
/** In errors. The search aims one inside each limit. */
const ACTIVE_WITHIN = 3;

const shifted = (trial: Trial, margins: readonly number[], sign: number): Trial => ({
  ...trial,
  constraints: trial.constraints.map((value, k) => value + sign * margins[k]),
});

function tightened(problem: Problem, margins: readonly number[]): Problem {
  const originals = new WeakMap<Trial, Trial>();
  const { outputs } = problem;
  return {
    ...problem,
    evaluate: async (points, forSlopes) =>
      (await problem.evaluate(points, forSlopes)).map((original) => {
        const trial = shifted(original, margins, 1);
        originals.set(trial, original);
        return trial;
      }),
    slopes: (trials) => problem.slopes(trials.map((trial) => originals.get(trial)!)),
    outputs: outputs && {
      ...outputs,
      rowsAt: (...args) =>
        outputs.rowsAt(...args).map((rows) => rows.map((value, row) => value + (row && margins[row - 1]))),
    },
  };
}

/** Searches on corrected evaluations, converges the mesh at the optimum, and goes on until the two agree. */
class CorrectedSearch {
  private readonly evaluator: BudgetedEvaluator;
  private readonly confirmed: Confirmed[] = [];

  constructor(
    private readonly session: Session,
    private readonly mesh: MeshControl,
    private readonly parts: NominalParts,
    private readonly context: StudyContext,
  ) {
    this.evaluator = new BudgetedEvaluator(session.evaluator);
  }

  async run(strategy: Strategy): Promise<MeshedOptimum> {
    const { evaluator, mesh, context, confirmed } = this;
    const first = await mesh.correctAt(nominalPoint(context.variables));
    const budget = Math.min(this.parts.budget, Math.max(1, Math.floor((1 - KEPT_BACK) * evaluator.remaining)));
    const search = new Search({ ...tightened(this.problem(budget), this.marginsOf(first)), isBrief: true });
    const optimum = optimumOf(search, await strategy.run(search, this.session.generator));
    const [initial, found] = [optimum.initial, optimum.best].map((trial) => shifted(trial, this.marginsOf(first), -1));
    if (typeof first !== 'string') confirmed.push({ trial: initial, estimate: first });

    const { outcome, failure } = await this.settle(optimum, strategy);
    const moves = confirmed.filter(({ trial }) => trial !== initial);
    if (confirmed.length === 0 || (failure && moves.length === 0)) {
      return { ...optimum, initial, best: found, mesh: mesh.findings(failure ?? first) };
    }
    const best = confirmed.reduce((a, b) => (search.ranking.isBetter(b.trial, a.trial) ? b : a));
    const findings = meshFindingsOf(mesh, best.estimate, first, this.parts, search);
    const fellBack = best.trial === initial && moves.some(({ trial }) => trial.objective < initial.objective);
    if (fellBack)
      this.session.warn(
        'The better designs that were found break a constraint on a converged mesh, so the initial one stands.',
      );
    return {
      search,
      outcome,
      initial,
      best: best.trial,
      activeWithin: this.marginsOf(best.estimate).map((margin) => ACTIVE_WITHIN * margin),
      mesh: { ...findings, confirmed: findings.confirmed && !fellBack },
    };
  }

  /** Confirms the optimum, and each that follows from a new correction. `failure` is why the last was not confirmed. */
  private async settle(
    { search, best, outcome }: Optimum,
    strategy: Strategy,
  ): Promise<{ outcome: Outcome; failure?: string }> {
    const { evaluator, mesh, context, confirmed } = this;
    const { ranking } = search;
    const isNew = (found: Trial): boolean =>
      hasValues(found) && confirmed.every(({ trial }) => distance(trial.at, found.at) > 0);
    const isDue = (found: Trial, round: number): boolean =>
      isNew(found) || (strategy.isModelBased && round === 0 && hasValues(found));
    for (let [round, found] = [0, best]; isDue(found, round); round++) {
      const next = await this.confirm(found, strategy);
      if (typeof next === 'string') return { outcome, failure: next };
      // A model-based search is cheap enough to end on a fine mesh, whose slopes need no correction.
      const startsFineSearch = strategy.isModelBased && round === 0;
      const isMisled = !strategy.isModelBased && this.isMisled(found, next, ranking);
      search.trials.push(next.trial);
      confirmed.push(next);
      const agrees = !startsFineSearch && !isMisled && this.keepsActiveSet(found, next, ranking);
      if (startsFineSearch) outcome = 'budget';
      if (agrees || round === MOST_CORRECTIONS || evaluator.remaining < 2) break;
      const point = pointOf(found, context);
      if (isMisled) await mesh.correctAt(point, designSteps(context.variables, point, SLOPE_STEP));
      const wanted = startsFineSearch ? strategy.budget : Math.ceil(FURTHER_STEPS * strategy.stepCost);
      const allowed = Math.min(evaluator.remaining - 1, wanted);
      const problem = tightened(this.problem(allowed), this.marginsOf(next.estimate));
      const further = new Search({ ...problem, isBrief: !startsFineSearch }, ranking);
      const ending = await strategy.resume(further, found.at, this.session.generator);
      if (startsFineSearch || (ending !== 'budget' && outcome !== 'budget')) outcome = ending;
      search.trials.push(...further.trials);
      found = ranking.best(further.trials);
    }
    return { outcome };
  }

  private problem(budget: number): Problem {
    return nominalProblem(this.evaluator, { ...this.parts, budget }, this.evaluator.used);
  }

  /** How far inside each constraint the search aims. */
  private marginsOf(estimate: Estimated): number[] {
    if (typeof estimate === 'string') return this.parts.goal.constraints.map(() => 0);
    const [, ...constraints] = meshLimitsOf(estimate, this.parts);
    return constraints.map(({ error }, k) => (this.parts.goal.constraints[k].isEquality ? 0 : error));
  }

  private async confirm(found: Trial, { isModelBased }: Strategy): Promise<Confirmed | string> {
    if (this.evaluator.remaining < 1) return 'max_evaluations left no evaluation to confirm the best design with';
    const estimate = await this.mesh.correctAt(pointOf(found, this.context), undefined, {
      mesh: isModelBased ? 'fine' : 'graded',
    });
    if (typeof estimate === 'string') return estimate;
    const [trial] = await this.problem(1).evaluate([found.at], false);
    const [, ...limits] = meshLimitsOf(estimate, this.parts);
    // No search can meet an equality more closely than the mesh's error.
    const isMet = (miss: number, k: number): boolean =>
      this.parts.goal.constraints[k].isEquality && Math.abs(miss) <= limits[k].error;
    const constraints = trial.constraints.map((miss, k) => (isMet(miss, k) ? 0 : miss));
    return trial.failure ?? { trial: { ...trial, constraints }, estimate };
  }

  /** Whether the search took its gain over the last confirmed design for much more than it is. */
  private isMisled(found: Trial, { trial, estimate }: Confirmed, ranking: Ranking): boolean {
    const before = this.confirmed.at(-1)?.trial;
    if (!before) return false;
    const [seen, real] = [found, trial].map(({ objective }) => before.objective - objective);
    return (
      ranking.isFeasible(before) &&
      seen > OVERSTATED * real &&
      seen - real > meshLimitsOf(estimate, this.parts)[0].error
    );
  }

  /** Whether the design holds its constraints, and those that were active in the search still are. */
  private keepsActiveSet(found: Trial, { trial, estimate }: Confirmed, ranking: Ranking): boolean {
    const isSlack = (margin: number, k: number): boolean =>
      ranking.isActive(found, k) && !ranking.isActive(trial, k) && trial.constraints[k] < -ACTIVE_WITHIN * margin;
    return ranking.isFeasible(trial) && !this.marginsOf(estimate).some(isSlack);
  }
}

export async function searchOptimum(
  session: Session,
  strategy: Strategy,
  parts: NominalParts,
  context: StudyContext,
): Promise<MeshedOptimum> {
  const { mesh } = session;
  if (mesh?.mode === 'auto') return new CorrectedSearch(session, mesh, parts, context).run(strategy);

  const search = new Search(nominalProblem(session.evaluator, parts));
  const optimum = optimumOf(search, await strategy.run(search, session.generator));
  const { initial, best } = optimum;
  if (!mesh || !hasValues(best)) return optimum;
  const estimateAt = (trial: Trial): Promise<Estimated> => mesh.estimateAt(pointOf(trial, context), undefined, 1 / 2);
  const atBest = await estimateAt(best);
  const atStart = best === initial || typeof atBest === 'string' ? atBest : await estimateAt(initial);
  return { ...optimum, mesh: meshFindingsOf(mesh, atBest, atStart, parts, search) };
}
