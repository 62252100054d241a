// An optimum counts only once it holds on a converged mesh.
import { Allowance } from '../evaluation/allowance.js';
import type { MeshEstimate } from '../mesh/estimate.js';
import type { MeshFindings } from '../mesh/findings.js';
import type { Estimated, MeshControl } from '../mesh/mesh-control.js';
import { designSteps } from '../mesh/steps.js';
import type { Session, StudyContext } from '../study-type.js';
import { nominalPoint } from '../variables/variables.js';
import { optimumOf, type Optimum } from './findings.js';
import type { Judge } from './judge.js';
import { bracketsOf, meshFindingsOf, pointOf } from './mesh-error.js';
import { nominalProblem, type NominalParts } from './nominal-problem.js';
import { distance, hasValues, type Problem, type Trial } from './problem.js';
import { Search } from './search.js';
import type { Strategy } from './strategy.js';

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
  return {
    ...problem,
    get remaining() {
      return problem.remaining;
    },
    evaluate: async (points, forSlopes) =>
      (await problem.evaluate(points, forSlopes)).map((original) => {
        const trial = shifted(original, margins, 1);
        originals.set(trial, original);
        return trial;
      }),
    slopes: (trials) => problem.slopes(trials.map((trial) => originals.get(trial)!)),
  };
}

/** Searches on corrected evaluations, converges the mesh at the optimum, and goes on until the two agree. */
class CorrectedSearch {
  private readonly evaluator: Allowance;
  private readonly confirmed: Confirmed[] = [];

  constructor(
    private readonly session: Session,
    private readonly mesh: MeshControl,
    private readonly parts: NominalParts,
    private readonly context: StudyContext,
  ) {
    this.evaluator = new Allowance(session.evaluator);
  }

  /** `first` is the estimate at the initial design, by which evaluations are now corrected. */
  async run(strategy: Strategy, first: MeshEstimate): Promise<MeshedOptimum> {
    const { evaluator, mesh, context, confirmed } = this;
    const { generator } = this.session;
    const budget = Math.min(this.parts.budget, Math.max(1, Math.floor((1 - KEPT_BACK) * evaluator.remaining)));
    const search = new Search(tightened(this.problem(budget), this.marginsOf(first)));
    const optimum = optimumOf(search, await strategy.run(search, generator));
    const initial = shifted(optimum.initial, this.marginsOf(first), -1);
    confirmed.push({ trial: initial, estimate: first });

    let { best: found, outcome } = optimum;
    for (let round = 0; hasValues(found) && confirmed.every(({ trial }) => distance(trial.at, found.at) > 0); round++) {
      const next = await this.confirm(found);
      if (typeof next === 'string' && round === 0) return { ...optimum, initial, mesh: mesh.findings(next) };
      if (typeof next === 'string') break;
      search.trials.push(next.trial);
      confirmed.push(next);
      const isMisled = this.isMisled(found, next, search.judge);
      if (
        round === MOST_CORRECTIONS ||
        evaluator.remaining < 2 ||
        (!isMisled && this.leansAlike(found, next, search.judge))
      )
        break;
      const point = pointOf(found, context);
      if (isMisled) await mesh.correctAt(point, designSteps(context.variables, point, SLOPE_STEP));
      const allowed = Math.min(evaluator.remaining - 1, Math.ceil(FURTHER_STEPS * strategy.stepCost));
      const further = new Search(tightened(this.problem(allowed), this.marginsOf(next.estimate)), search.judge);
      const ending = await strategy.resume(further, found.at, generator);
      if (ending !== 'budget' && outcome !== 'budget') outcome = ending;
      search.trials.push(...further.trials);
      found = search.judge.best(further.trials);
    }
    const best = confirmed.reduce((a, b) => (search.judge.isBetter(b.trial, a.trial) ? b : a));
    return {
      search,
      outcome,
      initial,
      best: best.trial,
      activeWithin: this.marginsOf(best.estimate).map((margin) => ACTIVE_WITHIN * margin),
      mesh: meshFindingsOf(mesh, best.estimate, first, this.parts, search),
    };
  }

  private problem(budget: number): Problem {
    return nominalProblem(this.evaluator, { ...this.parts, budget }, this.evaluator.used);
  }

  /** How far inside each constraint the search aims. */
  private marginsOf(estimate: MeshEstimate): number[] {
    const [, ...constraints] = bracketsOf(estimate, this.parts);
    return constraints.map(({ error }, k) => (this.parts.goal.constraints[k].isEquality ? 0 : error));
  }

  private async confirm(found: Trial): Promise<Confirmed | string> {
    if (this.evaluator.remaining < 1) return 'max_evaluations left no evaluation to confirm the best design with';
    const estimate = await this.mesh.correctAt(pointOf(found, this.context));
    if (typeof estimate === 'string') return estimate;
    const [trial] = await this.problem(1).evaluate([found.at], false);
    return trial.failure ?? { trial, estimate };
  }

  /** Whether the search took its gain over the last confirmed design for much more than it is. */
  private isMisled(found: Trial, { trial, estimate }: Confirmed, judge: Judge): boolean {
    const { trial: before } = this.confirmed.at(-2)!;
    const [seen, real] = [found, trial].map(({ objective }) => before.objective - objective);
    return (
      judge.isFeasible(before) && seen > OVERSTATED * real && seen - real > bracketsOf(estimate, this.parts)[0].error
    );
  }

  /** Whether the design holds its constraints, and is still held back by those that the search leant on. */
  private leansAlike(found: Trial, { trial, estimate }: Confirmed, judge: Judge): boolean {
    const isSlack = (margin: number, k: number): boolean =>
      judge.isActive(found, k) && !judge.isActive(trial, k) && trial.constraints[k] < -ACTIVE_WITHIN * margin;
    return judge.isFeasible(trial) && !this.marginsOf(estimate).some(isSlack);
  }
}

export async function searchOptimum(
  session: Session,
  strategy: Strategy,
  parts: NominalParts,
  context: StudyContext,
): Promise<MeshedOptimum> {
  const { mesh } = session;
  const first = mesh?.mode === 'auto' ? await mesh.correctAt(nominalPoint(context.variables)) : undefined;
  if (typeof first === 'object') return new CorrectedSearch(session, mesh!, parts, context).run(strategy, first);

  const search = new Search(nominalProblem(session.evaluator, parts));
  const optimum = optimumOf(search, await strategy.run(search, session.generator));
  const { initial, best } = optimum;
  if (!mesh || !hasValues(best)) return optimum;
  const estimateAt = (trial: Trial): Promise<Estimated> => mesh.estimateAt(pointOf(trial, context), undefined, 1 / 2);
  const atBest = await estimateAt(best);
  const atStart = best === initial || typeof atBest === 'string' ? atBest : await estimateAt(initial);
  // With `auto`, the search had no estimate at its start to go by, so its answer is only checked.
  return { ...optimum, mesh: { ...meshFindingsOf(mesh, atBest, atStart, parts, search), mode: 'check' } };
}
