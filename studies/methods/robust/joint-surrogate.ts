// One kriging model for each term, over the design and the random variables together. It learns at each optimum in turn.
import { RunError } from '../../../src/errors.js';
import { meanOf, stdOf, transposed, type Vector } from '../../../src/maths/dense.js';
import type { Batch } from '../../plan/evaluator.js';
import { firstJointPoints } from '../designs/initial-designs.js';
import { JointSpace } from '../joint-space.js';
import { BudgetSpent } from '../optimize/search.js';
import { Assessment, forecasterOf, guessOn } from '../reliability/learning/assessment.js';
import { MarginSurrogate } from '../reliability/learning/margin-surrogate.js';
import { trialsOf } from '../reliability/limit-state.js';
import { betaOf } from '../reliability/method.js';
import { combined } from '../reliability/modes.js';
import { guarded, type Guess } from '../reliability/sampling/importance-sampling.js';
import { designCube, pointsAt, type Coordinates } from '../space.js';
import { ChosenKriging } from '../surrogates/chosen-kriging.js';
import { informativePoints } from '../surrogates/informative-points.js';
import { evaluateWithin, type Approach, type Scatter } from './approach.js';
import { commonParts, smoothBeta } from './sampling.js';
import type { BetaTerm, Term } from './terms.js';

export interface LearnedTerm {
  readonly ready: boolean;
  guess?: Guess;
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

export class LearnedBeta implements LearnedTerm {
  guess?: Guess;
  private readonly surrogate: MarginSurrogate;
  private readonly usual: Vector[];
  private here?: { design: Coordinates; assessment: Assessment };
  private sample = { points: [] as Vector[], weights: [] as number[], offset: 0 };

  constructor(
    private readonly term: BetaTerm,
    private readonly scatter: Scatter,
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
    const forecaster = forecasterOf(this.surrogate, this.usual[0].length, (u) => JointSpace.point(design, u));
    this.guess = await guessOn(forecaster, generator);
    const assessment = new Assessment(forecaster, this.guess, generator).sample(PARTS.assessed);
    this.here = { design, assessment };
    const density = guarded(this.guess, 0.3);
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
    return this.surrogate.mostInformative(
      assessment.doubtful(PARTS.candidates).map((u) => JointSpace.point(design, u)),
      count,
    );
  }

  value(design: Coordinates): number {
    const { surrogate, sample } = this;
    const modesAt = (points: Vector[]): Vector[] =>
      surrogate
        .forecast(
          points.map((u) => JointSpace.point(design, u)),
          false,
        )
        .map(({ means }) => means);
    const widths = transposed(modesAt(this.usual)).map((mode) => STEP_WIDTH * stdOf(mode) || 1e-100);
    const margins = modesAt(sample.points).map((modes) =>
      combined(
        surrogate.tree,
        modes.map((each, mode) => each / widths[mode]),
      ),
    );
    const [least, most] = [Math.min(...margins), Math.max(...margins)];
    const beyond = least > 0 ? least : Math.min(most, 0);
    return (
      sample.offset +
      STEP_WIDTH * beyond +
      smoothBeta(
        margins.map((margin) => margin - beyond),
        sample.weights,
      )
    );
  }
}

export class LearnedMoment implements LearnedTerm {
  ready = false;
  private readonly kriging = new ChosenKriging(false);
  private readonly data = { points: [] as Vector[], values: [] as number[] };
  private readonly parts: Vector[];
  private design: Coordinates = [];

  constructor(
    private readonly term: Exclude<Term, BetaTerm>,
    private readonly scatter: Scatter,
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
    const scatter = stdOf(
      this.seen(this.parts.map((u) => JointSpace.point(design, u))).map((point) => model.mean(point)),
    );
    const error = meanOf(this.seen(this.pointsAt(design)).map((point) => model.predict(point).std));
    return error <= Math.max(SURE.moment * scatter, model.noise, 0.002 * stdOf(this.data.values));
  }

  informative(count: number): Vector[] {
    const { model } = this.kriging;
    const points = this.pointsAt(this.design);
    const doubts = {
      covariance: model.covariance(this.seen(points)),
      noise: model.noise ** 2,
      targets: [...points.keys()],
    };
    return informativePoints([doubts], count).map((row) => points[row]);
  }

  value(design: Coordinates): number {
    const { model } = this.kriging;
    const values = this.seen(this.pointsAt(design)).map((point) => model.mean(point));
    return this.term.kind === 'std' ? Math.hypot(stdOf(values), model.noise) : meanOf(values);
  }

  private pointsAt(design: Coordinates): Vector[] {
    const { space } = this.scatter;
    if (this.term.kind !== 'nominal') return this.parts.map((u) => JointSpace.point(design, u));
    const means = space.randomSpace(design)!.coordinates(pointsAt(designCube(space.variables), [design]));
    return transposed(means).map((u) => JointSpace.point(design, u));
  }

  private seen(points: Vector[]): readonly Vector[] {
    return this.scatter.space.viewsOf(points)[this.kriging.view];
  }
}

/** Runs for each term that is unsure at the design, and for one that is sure, to test it. */
const RUNS = { unsure: 4, sure: 2 };

export function jointSurrogate(scatter: Scatter): Approach {
  const { space, evaluator, generator } = scatter;
  const terms: LearnedTerm[] = scatter.terms.map((term) =>
    term.kind === 'beta' ? new LearnedBeta(term, scatter) : new LearnedMoment(term, scatter),
  );

  async function run(points: Vector[]): Promise<void> {
    const batch = await evaluateWithin(scatter, space.points(points));
    for (const term of terms) term.learn(points, batch);
  }

  async function focus(design: Coordinates): Promise<boolean[]> {
    const sure = [];
    for (const term of terms) sure.push(await term.focus(design));
    return sure;
  }

  return {
    runs: false,
    async refine(design) {
      if (terms.every(({ ready }) => ready)) {
        const sure = await focus(design);
        const wanted = terms.flatMap((term, k) => term.informative(sure[k] ? RUNS.sure : RUNS.unsure));
        if (evaluator.remaining === 0) throw new BudgetSpent();
        await run([...new Map(wanted.map((point) => [point.join(), point])).values()].slice(0, evaluator.remaining));
      }
      while (!terms.every(({ ready }) => ready)) {
        if (evaluator.remaining < 2) throw new RunError('Too few evaluations gave an answer to learn from.');
        await run(firstJointPoints(design.length, space.variables.random.length, evaluator.remaining, generator));
      }
      return (await focus(design)).every(Boolean);
    },
    values: async (designs) =>
      designs.map((design) => terms.map((term) => (space.randomSpace(design) ? term.value(design) : NaN))),
    guess: (term) => terms[term].guess,
  };
}
