import { meanOf, nearest, squaredDistance, transposed, vectorOf, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { normalCdf, normalQuantile } from '../../../../src/maths/standard-normal.js';
import type { RandomSpace } from '../../../plan/variables/variables.js';
import { ChosenKriging, type Views } from '../../surrogates/chosen-kriging.js';
import { informativePoints, type Posterior } from '../../surrogates/informative-points.js';
import { viewsAlong } from './active-directions.js';
import { fails, hasAnswer, type Trial } from '../limit-state.js';
import { governingMode, scaledMargin, type ModeTree } from '../modes.js';

/** What is expected of each mode at one point. */
export interface MarginPrediction {
  means: Vector;
  stds: Vector;
}

/** The errors of predictions of single runs, which have their noise too. */
export const stdsOfRuns = (stds: Vector, noise: readonly number[]): Vector =>
  stds.map((std, mode) => Math.hypot(std, noise[mode] ?? 0));

/** The margins as one noisy run might give them. */
export const withNoise = (means: Vector, noise: readonly number[], generator: Generator): Vector =>
  means.map((mean, mode) => mean + (noise[mode] ?? 0) * normalQuantile(generator.uniform()));

/** The chance that a predicted outcome is wrong: Phi(-U), with Echard's U = |mean| / std. It is never quite 0. */
export const misclassification = (tree: ModeTree, means: Vector, stds: Vector): number =>
  normalCdf(-Math.abs(scaledMargin(tree, means, stds))) + 1e-200;

/** The errors of this many latest predictions show whether kriging's own estimate of them is too low. */
const REMEMBERED = 12;
const MOST_INFLATION = 4;
/** Of the boundary between answered and failed evaluations, as a share of the way from one to the other. */
const BOUNDARY_STD = 0.25;

/**
 * A kriging model for each mode. Failed evaluations have no margin to learn from, so they make one more mode, which
 * fails wherever the nearest evaluation did.
 */
export class MarginSurrogate {
  readonly trials: Trial[] = [];
  private modes: ChosenKriging[] = [];
  /** For each mode, the margin that its model takes as 0. */
  private thresholds: number[] = [];
  private squaredScores: number[][] = [];
  private inflation: number[] = [];
  private unanswered: Vector[] = [];
  private answered: Vector[] = [];

  constructor(
    /** Of the answered evaluations alone. */
    readonly ownTree: ModeTree,
    private readonly sharedViews: (points: readonly Vector[]) => Views,
    /** For each mode, directions that may describe it better than the axes. */
    private readonly directions: readonly Vector[][] = [],
  ) {}

  get tree(): ModeTree {
    return this.unanswered.length > 0 ? { take: 'min', of: [this.ownTree, this.modes.length] } : this.ownTree;
  }

  /** Whether enough evaluations have answered to fit anything. */
  get ready(): boolean {
    return this.modes.length > 0;
  }

  get isFlatAtLimit(): boolean {
    return this.modes.some((_, mode) => isFlatAtLimit(this.trials.filter(hasAnswer), mode));
  }

  /** The scatter of a run about each mode's model. */
  get noise(): number[] {
    return this.modes.map(({ model }) => model.noise);
  }

  learn(trials: readonly Trial[]): void {
    if (this.ready) this.calibrate(trials);
    this.trials.push(...trials);
    const good = this.trials.filter(hasAnswer);
    this.answered = good.map(({ u }) => u);
    this.unanswered = this.trials.filter(({ modes }) => !modes).map(({ u }) => u);
    if (good.length < 4) return;
    // Along the directions, compression would hide the runs that show a way to fail which the guide has missed.
    if (!this.ready)
      this.modes = Array.from(good[0].modes!, () => new ChosenKriging(this.sharedViews(this.answered).length));
    const views = this.viewsOf(this.answered);
    this.thresholds = this.modes.map((_, mode) => thresholdOf(good, mode));
    const marginsOf = (mode: number): number[] => good.map(({ modes }) => modes![mode] - this.thresholds[mode]);
    this.modes.forEach((kriging, mode) => kriging.update(views[mode], marginsOf(mode)));
  }

  /** Unless `withStds`, the stds are 0, which is many times faster. */
  predict(points: readonly Vector[], withStds = true): MarginPrediction[] {
    const views = this.viewsOf(points);
    const count = this.modes.length + Number(this.unanswered.length > 0);
    return points.map((u, row) => {
      const [means, stds] = [new Float64Array(count), new Float64Array(count)];
      this.modes.forEach(({ model, view }, mode) => {
        const { mean, std } = withStds
          ? model.predict(views[mode][view][row])
          : { mean: model.mean(views[mode][view][row]), std: 0 };
        means[mode] = mean;
        stds[mode] = std * (this.inflation[mode] ?? 1);
      });
      if (count > this.modes.length) {
        const [bad, good] = [nearest(u, this.unanswered), nearest(u, this.answered)];
        means[count - 1] = (bad - good) / (bad + good) || 0;
        stds[count - 1] = withStds ? BOUNDARY_STD : 0;
      }
      return { means, stds };
    });
  }

  /** The runs, among points of doubtful outcome, that would tell most about all of them. */
  mostInformative(points: readonly Vector[], count: number): Vector[] {
    const views = this.viewsOf(points);
    const inStds = this.predict(points).map(({ means, stds }) => means.map((mean, mode) => mean / stds[mode]));
    const deciding = inStds.map((margins) => governingMode(this.tree, margins));
    const posteriors = [...new Set(deciding)].map((mode): Posterior => {
      const targets = [...points.keys()].filter((row) => deciding[row] === mode);
      if (mode === this.modes.length) return { covariance: this.boundaryCovariance(points), noise: 0, targets };
      const { model, view } = this.modes[mode];
      return { covariance: model.covariance(views[mode][view]), noise: model.noise ** 2, targets };
    });
    return informativePoints(posteriors, count).map((row) => points[row]);
  }

  /** For each mode, its errors at new trials that gave an answer, in units of the errors that it expects. */
  scores(trials: readonly Trial[]): number[][] {
    const good = trials.filter(hasAnswer);
    if (good.length === 0) return this.modes.map(() => []);
    const views = this.viewsOf(good.map(({ u }) => u));
    return this.modes.map((kriging, mode) =>
      good.map(({ modes }, row) => {
        const { mean, std } = kriging.model.predict(views[mode][kriging.view][row]);
        const error = kriging.scaled(modes![mode] - this.thresholds[mode]) - mean;
        return error / Math.hypot(std, kriging.model.noise) / (this.inflation[mode] ?? 1);
      }),
    );
  }

  /** For each mode. */
  private viewsOf(points: readonly Vector[]): Views[] {
    const shared = this.sharedViews(points);
    return this.modes.map((_, mode) => [...shared, ...viewsAlong(this.directions[mode] ?? [], points)]);
  }

  private boundaryCovariance(points: readonly Vector[]): Vector[] {
    const gaps = points.map((u) => nearest(u, this.answered) + nearest(u, this.unanswered));
    return points.map((u, i) =>
      vectorOf(points.length, (j) => Math.exp((-4 * squaredDistance(u, points[j])) / (gaps[i] ** 2 + gaps[j] ** 2))),
    );
  }

  private calibrate(trials: readonly Trial[]): void {
    this.squaredScores = this.scores(trials).map((scores, mode) => {
      const squares = scores.map((score) => (score * (this.inflation[mode] ?? 1)) ** 2);
      return [...(this.squaredScores[mode] ?? [1]), ...squares].slice(-Math.max(REMEMBERED, trials.length));
    });
    this.inflation = this.squaredScores.map((squares) =>
      Math.min(Math.max(Math.sqrt(meanOf(squares)), 1), MOST_INFLATION),
    );
  }
}

export const FLAT_AT_LIMIT =
  'A response equals its limit exactly in many runs, which a surrogate cannot tell from passing it; move the limit off that value.';

/** Margins repeat exactly with rounded outputs, counts, and responses that stop at 0. */
const LEAST_REPEATS = 2;

/** Whether a mode stops at exactly 0 over a region. Its sign there is lost in the least error of a model. */
function isFlatAtLimit(answered: readonly Trial[], mode: number): boolean {
  const signs = answered.map(({ modes }) => Math.sign(modes![mode]));
  const zeros = signs.filter((sign) => sign === 0).length;
  return zeros >= Math.max(signs.length / 3, 3) && !(signs.includes(1) && signs.includes(-1));
}

/** Where a smooth model of a mode passes from good to bad: at 0, or if its values come in steps, halfway up a step. */
function thresholdOf(answered: readonly Trial[], mode: number): number {
  const values = [...new Set(answered.map(({ modes }) => modes![mode]))].sort((a, b) => a - b);
  if (values.length < 2 || answered.length - values.length < LEAST_REPEATS) return 0;
  const step = Math.min(...values.slice(1).map((value, k) => value - values[k]));
  const nearest = values.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  // What becomes of a part that is exactly at the limit depends on the comparison.
  const atLimit = answered.find(({ modes, margin }) => modes![mode] === 0 && Math.abs(margin) <= Number.MIN_VALUE);
  const side = atLimit ? (fails(atLimit) ? -1 : 1) : Math.sign(nearest);
  return Math.abs(nearest) < step ? nearest - (side * step) / 2 : 0;
}

/** A margin may be simpler in the variables themselves than in standard normal coordinates. */
export function viewsIn(space: RandomSpace): (points: readonly Vector[]) => Views {
  const straight = space.distributions.every(
    ({ fromNormal, mean, std }) => Math.abs(fromNormal(2) - mean - 2 * std) < 1e-6 * std,
  );
  if (straight) return (points) => [points];
  return (points) => {
    const { values } = space.points(transposed(points));
    return [points, transposed(space.names.map((name) => values.get(name)!))];
  };
}
