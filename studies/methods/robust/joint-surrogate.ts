// One kriging model of each term's response over x and u together, on which the statistic is sampled. It learns at each
// optimum in turn, from the runs that most reduce the term's error there. It suits up to about 20 variables in all.
import { RunError } from '../../../src/errors.js';
import { meanOf, stdOf, transposed, type Vector } from '../../../src/maths/dense.js';
import type { Batch } from '../../plan/evaluator.js';
import { firstJointPoints } from '../designs/initial-designs.js';
import { BudgetSpent } from '../optimize/search.js';
import { Assessment, predictorOf, proposalOn } from '../reliability/learning/assessment.js';
import { MarginSurrogate } from '../reliability/learning/margin-surrogate.js';
import { trialsOf } from '../reliability/limit-state.js';
import { betaOf } from '../reliability/method.js';
import { scaledMargin } from '../reliability/modes.js';
import { defensiveMixture, type Proposal } from '../reliability/sampling/importance-sampling.js';
import { designCube, JointSpace, pointsAt, type Coordinates } from '../space.js';
import { ChosenKriging } from '../surrogates/chosen-kriging.js';
import { informativePoints } from '../surrogates/informative-points.js';
import { learnOnce, TOO_FEW_ANSWERS, type LearningTask } from '../surrogates/learning-loop.js';
import type { Approach, ScatterProblem } from './approach.js';
import { commonParts, smoothBeta } from './sampling.js';
import type { BetaTerm, Term } from './terms.js';

interface LearnedTerm {
  readonly ready: boolean;
  proposal?: Proposal;
  learn(points: Vector[], batch: Batch): void;
  /** Prepares `value` and `informative` for the surroundings of a design. Gives whether the value there is sure. */
  focus(design: Coordinates): Promise<boolean>;
  informative(count: number): Vector[];
  value(design: Coordinates): number;
}

const PARTS = { moments: 128, beta: 400, assessed: 3000, candidates: 120 };
/** The errors that count as sure: half the width of beta's interval, and that of a prediction over the scatter. */
const SURE = { beta: 0.08, moment: 0.15 };
/** Without a target, a beta above this is high enough for its digits not to matter. */
const AMPLE_BETA = 6;
/** The width of the step from good to bad, in standard deviations of the margin. */
const STEP_WIDTH = 0.25;

class LearnedBeta implements LearnedTerm {
  proposal?: Proposal;
  private readonly surrogate: MarginSurrogate;
  private readonly usual: Vector[];
  private here?: { design: Coordinates; assessment: Assessment };
  private sample = { points: [] as Vector[], weights: [] as number[], offset: 0 };

  constructor(
    private readonly term: BetaTerm,
    private readonly scatter: ScatterProblem,
  ) {
    this.surrogate = new MarginSurrogate(term.columns.tree, scatter.space.viewsOf);
    this.usual = commonParts(PARTS.moments / 2, scatter.space.variables.random.length, scatter.generator);
  }

  get ready(): boolean {
    return this.surrogate.ready;
  }

  learn(points: Vector[], batch: Batch): void {
    this.surrogate.learn(trialsOf(batch, this.term.columns, points));
  }

  async focus(design: Coordinates): Promise<boolean> {
    const { generator } = this.scatter;
    const predictor = predictorOf(this.surrogate, this.usual[0].length, (u) => JointSpace.point(design, u));
    this.proposal = await proposalOn(predictor, generator);
    const assessment = new Assessment(predictor, this.proposal, generator).sample(PARTS.assessed);
    this.here = { design, assessment };
    const density = defensiveMixture(this.proposal, 0.3);
    const points = density.draw(PARTS.beta, generator);
    this.sample = { points, weights: points.map((u) => density.weight(u)), offset: 0 };
    // The small smooth sample gives the trend, and the large one the level.
    const beta = betaOf(assessment.count.pf);
    if (beta !== null && beta > 0) this.sample.offset = beta - this.value(design);
    const [high, low] = assessment.bounds.map((pf) => betaOf(pf) ?? (pf > 0 ? -Infinity : Infinity));
    return high - low <= 2 * SURE.beta || low > (this.term.target ?? AMPLE_BETA) + SURE.beta;
  }

  informative(count: number): Vector[] {
    const { design, assessment } = this.here!;
    return this.surrogate.mostInformative(JointSpace.at(design, assessment.candidates(PARTS.candidates)), count);
  }

  value(design: Coordinates): number {
    const { surrogate, sample } = this;
    const modesAt = (points: Vector[]): Vector[] =>
      surrogate.predict(JointSpace.at(design, points), false).map(({ means }) => means);
    const widths = transposed(modesAt(this.usual)).map((mode) => STEP_WIDTH * stdOf(mode) || 1e-100);
    const margins = modesAt(sample.points).map((modes) => scaledMargin(surrogate.tree, modes, widths));
    const [least, most] = [Math.min(...margins), Math.max(...margins)];
    const beyond = least > 0 ? least : Math.min(most, 0);
    const centred = margins.map((margin) => margin - beyond);
    return sample.offset + STEP_WIDTH * beyond + smoothBeta(centred, sample.weights);
  }
}

class LearnedMoment implements LearnedTerm {
  ready = false;
  private readonly kriging = new ChosenKriging(0);
  private readonly data = { points: [] as Vector[], values: [] as number[] };
  private readonly parts: Vector[];
  private design: Coordinates = [];

  constructor(
    private readonly term: Exclude<Term, BetaTerm>,
    private readonly scatter: ScatterProblem,
  ) {
    this.parts = commonParts(PARTS.moments, scatter.space.variables.random.length, scatter.generator);
  }

  learn(points: Vector[], { values, failures }: Batch): void {
    const { data } = this;
    data.points.push(...points.filter((_, row) => !failures.has(row)));
    data.values.push(...values.get(this.term.column)!.filter((_, row) => !failures.has(row)));
    this.ready = data.values.length >= 4;
    if (this.ready) this.kriging.update(this.scatter.space.viewsOf(data.points), data.values);
  }

  async focus(design: Coordinates): Promise<boolean> {
    this.design = design;
    const { model } = this.kriging;
    const scatter = stdOf(this.seen(JointSpace.at(design, this.parts)).map((point) => model.mean(point)));
    const error = meanOf(this.seen(this.pointsAt(design)).map((point) => model.predict(point).std));
    return error <= Math.max(SURE.moment * scatter, model.noise, 0.002 * stdOf(this.data.values));
  }

  informative(count: number): Vector[] {
    const { model } = this.kriging;
    const points = this.pointsAt(this.design);
    const [covariance, targets] = [model.covariance(this.seen(points)), [...points.keys()]];
    return informativePoints([{ covariance, noise: model.noise ** 2, targets }], count).map((row) => points[row]);
  }

  value(design: Coordinates): number {
    const { model } = this.kriging;
    const values = this.seen(this.pointsAt(design)).map((point) => model.mean(point));
    return this.term.kind === 'std' ? Math.hypot(stdOf(values), model.noise) : meanOf(values);
  }

  private pointsAt(design: Coordinates): Vector[] {
    const { space } = this.scatter;
    if (this.term.kind !== 'nominal') return JointSpace.at(design, this.parts);
    const means = space.randomSpace(design)!.coordinates(pointsAt(designCube(space.variables), [design]));
    return JointSpace.at(design, transposed(means));
  }

  private seen(points: Vector[]): readonly Vector[] {
    return this.scatter.space.viewsOf(points)[this.kriging.view];
  }
}

/** Runs for each term that is unsure at the design, and for one that is sure, to test it. */
const RUNS = { unsure: 4, sure: 2 };

export function jointSurrogate(scatter: ScatterProblem): Approach {
  const { space, evaluator, generator } = scatter;
  const terms: LearnedTerm[] = scatter.terms.map((term) =>
    term.kind === 'beta' ? new LearnedBeta(term, scatter) : new LearnedMoment(term, scatter),
  );
  const surrogate = {
    get ready() {
      return terms.every(({ ready }) => ready);
    },
    learn: (data: [Vector[], Batch]) => terms.forEach((term) => term.learn(...data)),
  };

  async function focus(design: Coordinates): Promise<boolean[]> {
    const sure = [];
    for (const term of terms) sure.push(await term.focus(design));
    return sure;
  }

  const taskAt = (design: Coordinates): LearningTask<Vector, [Vector[], Batch]> => ({
    surrogate,
    remaining: () => evaluator.remaining,
    initialDesign: () => (evaluator.remaining < 2 ? [] : firstJointPoints(space, evaluator.remaining, generator)),
    async nextPoints() {
      const sure = await focus(design);
      const wanted = terms.flatMap((term, k) => term.informative(sure[k] ? RUNS.sure : RUNS.unsure));
      return [...new Map(wanted.map((point) => [point.join(), point])).values()];
    },
    evaluate: async (points) => [points, await evaluator.evaluate(space.points(points))],
  });

  return {
    runs: false,
    async refine(design) {
      if (!(await learnOnce(taskAt(design)))) throw surrogate.ready ? new BudgetSpent() : new RunError(TOO_FEW_ANSWERS);
      return (await focus(design)).every(Boolean);
    },
    values: async (designs) =>
      designs.map((design) => terms.map((term) => (space.randomSpace(design) ? term.value(design) : NaN))),
    proposal: (term) => terms[term].proposal,
  };
}
