// Trust-region model management (Alexandrov, Dennis, Lewis and Torczon 1998). Each step is the best within a radius on
// a local model, and a run of the true model judges it. The slopes may be those of a guide, which the true values then
// correct, so the search ends at the true model's optimum. A mesh puts ripples on a response, so with a model the radius
// stays several percent of the range, and the search ends only after steps along level ridges, and in the
// directions that are still in doubt.
import { meanOf } from '../../../src/maths/dense.js';
import type { Generator } from '../../../src/maths/generator.js';
import { normalQuantile } from '../../../src/maths/standard-normal.js';
import type { Coordinates } from '../space.js';
import type { Sample } from '../surrogates/cokriging.js';
import { LocalModel, meritOf, type Step } from './local-model.js';
import { firstSteps, type LocalMethod } from './method.js';
import { distance, hasValues, rowsOf, type Jacobian, type OutputSpace, type Trial } from './problem.js';
import type { Search } from './search.js';
import { slsqp } from './slsqp.js';

/** In shares of each range. A search that goes on from another starts with the `near` one. */
const RADIUS = { first: 0.25, near: 0.1, ripples: 0.05, most: 0.5 };
/** Of the promised gain: below the first the radius shrinks, and above the second it may grow. */
const AGREEMENT = { poor: 0.2, good: 0.6 };
const FIRST_PENALTY = 1.5;
/** A gain counts above so many tolerances of the objective's scale, or above that share of a misfit that nears zero. */
const WORTHWHILE = { tolerances: 3, share: 0.25 };
/** Steps in a row that gain nothing at the least radius, before the model's own steps are given up. */
const MOST_MISSES = 2;
/** Further ones, from outside the constraints. */
const RESTORING_STEPS = 2;
/** Doubting steps: how many are drawn for each that is taken, and how many are taken round one place. */
const DOUBTS = { draws: 6, most: 4 };
/**
 * A ridge that is nearly level may have a higher summit elsewhere. Steps along one take a variable to these shares of its
 * range. They go at least so far, lose at most so much merit for each range, and are few, so they are of no use
 * among many variables.
 */
const RIDGE = { shares: [0.12, 0.5, 0.88], shortest: 0.25, slope: 0.5, most: 3, variables: 8, unit: 20 };
/** Failed designs may close the radius to this many tolerances. */
const CLOSED_IN = 10;
/** Steps between known designs cost no run, so the budget alone would not end them. */
const MOST_STEPS = 1000;

/** For a problem that shows no outputs, its rows serve as such. */
function rowSpace(search: Search, slopes: ReadonlyMap<Trial, Jacobian | undefined>): OutputSpace {
  const sampleOf = (trial: Trial): Sample => {
    const rows = slopes.get(trial);
    const byAxis = rows && trial.at.map((_, axis) => rows.map((row) => row[axis]));
    return { at: trial.at, outputs: rowsOf(trial), slopes: byAxis };
  };
  return {
    samples: () => [...new Set([...slopes.keys(), ...search.trials])].filter(hasValues).map(sampleOf),
    outputsOf: rowsOf,
    rowsAt: (_, outputs) => outputs,
  };
}

class TrustRegion {
  private readonly slopes = new Map<Trial, Jacobian | undefined>();
  private readonly space: OutputSpace;
  private readonly leastRadius: number;
  private radius: number;
  private penalty = FIRST_PENALTY;
  private misses = 0;
  /** Where the steps along ridges went, once they are taken. */
  private ridgeEnds?: Coordinates[];
  /** The doubting steps that were taken round one place. */
  private doubted: { at: Coordinates; count: number };

  constructor(
    private readonly search: Search,
    private centre: Trial,
    private readonly tolerance: number,
    private readonly generator: Generator,
  ) {
    const { outputs, costly } = search.problem;
    this.space = outputs ?? rowSpace(search, this.slopes);
    this.leastRadius = costly ? Math.max(RADIUS.ripples, tolerance) : tolerance;
    this.radius = this.space.samples().some(({ era }) => era) ? RADIUS.near : RADIUS.first;
    this.doubted = { at: centre.at, count: 0 };
  }

  async run(): Promise<Trial> {
    const { search, tolerance } = this;
    const { costly, isBrief } = search.problem;
    await this.learnSlopes(this.centre);
    if (!this.hasSlopesWithin(this.centre, this.radius)) await search.evaluate(firstSteps(this.centre));
    const closed = Math.min(CLOSED_IN * tolerance, this.leastRadius);
    for (let count = 0; count < MOST_STEPS && this.radius >= closed; count++) {
      const model = new LocalModel(search, this.space, this.centre, Math.max(this.radius, 5 * this.leastRadius));
      const { penalty, ...step } = model.step(this.radius, this.penalty, this.ridgeEnds);
      this.penalty = penalty;
      const isPromising = this.isPromising(step);
      if (!isPromising && (!costly || isBrief)) break;
      if (!isPromising && !this.ridgeEnds && search.dimension <= RIDGE.variables) {
        await this.tryRidges();
        continue;
      }
      const next = isPromising ? step : this.doubtingStep(model);
      if (!next) break;
      await this.take(next, isPromising);
    }
    return this.centre;
  }

  private get worthwhile(): number {
    const misfit = Math.abs(this.centre.objective) / this.search.ranking.scale(0);
    return Math.min(WORTHWHILE.tolerances * this.tolerance, WORTHWHILE.share * misfit);
  }

  private isPromising({ at, gain }: Step): boolean {
    const { search, centre, misses, tolerance } = this;
    if (!search.ranking.isFeasible(centre) && search.ranking.violation(centre) < this.radius)
      return distance(at, centre.at) > 0 && misses < MOST_MISSES + RESTORING_STEPS && gain > -this.worthwhile;
    return gain > this.worthwhile && distance(at, centre.at) >= tolerance && misses < MOST_MISSES;
  }

  private async tryRidges(): Promise<void> {
    const { search, centre, penalty } = this;
    // The bend of one summit says nothing of the next, so this model is nearly linear.
    const model = new LocalModel(search, this.space, centre, RIDGE.unit);
    const steps = centre.at.flatMap((value, axis) =>
      RIDGE.shares
        .filter((share) => Math.abs(share - value) >= RIDGE.shortest)
        .map((share) => model.ridgeStep(axis, share, penalty))
        .map(({ at, gain }) => ({ at, slope: -gain / distance(at, centre.at) })),
    );
    const ends: Coordinates[] = [];
    for (const { at, slope } of steps.toSorted((a, b) => a.slope - b.slope)) {
      const isNew = [...search.trials.map((trial) => trial.at), ...ends].every(
        (each) => distance(each, at) > RADIUS.near,
      );
      if (slope < RIDGE.slope && isNew && ends.length < Math.min(RIDGE.most, search.problem.remaining() - 2))
        ends.push(at);
    }
    this.ridgeEnds = (await search.evaluate(ends, true)).filter(hasValues).map(({ at }) => at);
    for (const trial of await search.evaluate(this.ridgeEnds)) {
      this.radius = Math.max(this.radius, distance(trial.at, centre.at) + RADIUS.near);
      this.misses = 0;
      if (this.gainOf(trial) > 0) this.centre = trial;
      await this.learnSlopes(trial);
    }
  }

  private gainOf(trial: Trial): number {
    const [before, after] = [this.centre, trial].map((each) => meritOf(this.search, rowsOf(each), this.penalty));
    return before - after;
  }

  /** The boldest of a few draws, if they promise enough on average. The first round a place need only be a real step. */
  private doubtingStep(model: LocalModel): Step | undefined {
    const { search, centre, generator } = this;
    if (distance(centre.at, this.doubted.at) > 2 * RADIUS.near) this.doubted = { at: centre.at, count: 0 };
    if (this.doubted.count >= Math.min(search.dimension + 1, DOUBTS.most)) return undefined;
    const normal = (): number => normalQuantile(generator.uniform());
    const radius = this.radius < this.leastRadius ? this.radius : RADIUS.near;
    const steps = Array.from({ length: DOUBTS.draws }, () => model.doubtingStep(radius, this.penalty, normal));
    const boldest = steps.reduce((best, step) => (step.gain > best.gain ? step : best));
    const isWorthIt = meanOf(steps.map(({ gain }) => Math.max(gain, 0))) > this.worthwhile;
    const isFirstTest = this.doubted.count === 0 && distance(boldest.at, centre.at) >= RADIUS.ripples;
    if (!isWorthIt && !isFirstTest) return undefined;
    this.doubted.count++;
    return boldest;
  }

  private async take({ at, gain: promised }: Step, isModelsOwn: boolean): Promise<void> {
    const { search, centre, worthwhile } = this;
    const length = distance(at, centre.at);
    const [trial] = await search.evaluate([at], true);
    if (!hasValues(trial)) return void (this.radius = Math.min(length, this.radius) / 2);
    const gain = this.gainOf(trial);
    const isRestored = isModelsOwn && search.ranking.isFeasible(trial) && !search.ranking.isFeasible(centre);
    // A short way back within the limits is taken at any price, which may be only a ripple's.
    if (gain > 0 || (isRestored && length < RADIUS.ripples)) this.centre = trial;

    if (gain > worthwhile) this.misses = 0;
    else if (!isModelsOwn) this.misses = Math.min(this.misses, MOST_MISSES - 1);
    else if (this.radius <= this.leastRadius || length <= 1.01 * this.leastRadius || gain >= AGREEMENT.poor * promised)
      this.misses++;
    if (isModelsOwn && gain < AGREEMENT.poor * promised)
      this.radius = Math.max(length / 2, Math.min(this.radius, this.leastRadius));
    else if (gain > AGREEMENT.good * promised) this.radius = Math.min(Math.max(this.radius, 2 * length), RADIUS.most);
    await this.learnSlopes(trial);
  }

  private hasSlopesWithin({ at }: Trial, reach: number): boolean {
    return this.space.samples().some((sample) => sample.slopes && !sample.era && distance(sample.at, at) < reach);
  }

  /** Where they cost runs, only at a new centre that is a ripple or more from the last ones. */
  private async learnSlopes(trial: Trial): Promise<void> {
    const { costly, slopeCost } = this.search.problem;
    const isKnown = costly && this.hasSlopesWithin(trial, RADIUS.near);
    const isAffordable = this.search.problem.remaining() > slopeCost + 1;
    if (slopeCost > 0 && (trial !== this.centre || isKnown || !isAffordable)) return;
    this.slopes.set(trial, (await this.search.slopes([trial]))[0]);
  }
}

export const trustRegion: LocalMethod = {
  usesGradients: true,
  isModelBased: true,
  async descend(search, from, controls, isRepeat) {
    const end = await new TrustRegion(search, from, controls.tolerance, controls.generator).run();
    // Formulas have no ripples, but the local model would take a narrow valley for one.
    return search.problem.costly ? end : slsqp.descend(search, end, controls, isRepeat);
  },
};
