// Bayesian optimization (Jones, Schonlau and Welch, 1998): the next design maximizes the acquisition function on
// kriging models of the objective and the constraints. A batch is filled by the kriging believer (Ginsbourger, Le Riche
// and Carraro, 2010). It suits few variables and costly, noisy runs, and stops at 300 designs.
import type { Generator } from '../../../src/maths/generator.js';
import type { Coordinates } from '../space.js';
import { learnUntilDone } from '../surrogates/learning-loop.js';
import { Surrogates } from './acquisition.js';
import { between, countdown, cubePoints, pointNear, type GlobalMethod } from './method.js';
import { distance, hasValues, type Trial } from './problem.js';
import type { Search } from './search.js';

/** A fit costs the cube of the number of designs. */
const MOST_DESIGNS = 300;
const MODEL_BATCH = 4;
const CANDIDATES = 200;
const REFINEMENTS = { rounds: 12, draws: 15 };
/** A valley is exhausted when the expected improvement is below this share of the objective's scale. */
const EXHAUSTED = 1e-4;
/** The radius of an exhausted valley, over the cube's diagonal. */
const VALLEY = 0.3;
/** The models are fitted from scratch whenever the designs have grown by this factor. */
const REFIT_GROWTH = 1.3;

type Score = (at: Coordinates) => number;

/** The best of some candidates, improved by draws in a shrinking radius. */
function maximize(score: Score, candidates: Coordinates[], generator: Generator): { at: Coordinates; value: number } {
  let best = { at: candidates[0], value: -Infinity };
  const consider = (at: Coordinates): void => {
    const value = score(at);
    if (value > best.value) best = { at, value };
  };
  candidates.forEach(consider);
  for (let round = 0; round < REFINEMENTS.rounds; round++) {
    for (let draw = 0; draw < REFINEMENTS.draws; draw++) consider(pointNear(best.at, 0.1 * 0.65 ** round, generator));
  }
  return best;
}

/** Chooses designs. It leaves a valley that has nothing more to give, and looks for the best outside it. */
class BatchSelector {
  private valleys: Coordinates[] = [];
  private fitted?: Surrogates;
  private refitAt = 0;

  constructor(
    private readonly search: Search,
    private readonly generator: Generator,
  ) {}

  get ready(): boolean {
    return this.fitted !== undefined;
  }

  learn(batch: Trial[]): void {
    const { trials, ranking } = this.search;
    if (!this.ready) ranking.measureSample(batch);
    if (trials.filter(hasValues).length < 3) return;
    const afresh = trials.length >= this.refitAt;
    if (afresh) this.refitAt = REFIT_GROWTH * trials.length;
    this.fitted = Surrogates.fit(this.search, afresh ? undefined : this.fitted);
  }

  /** Each further design is chosen as if the earlier ones had come out as predicted. */
  batch(size: number): Coordinates[] {
    const chosen: Coordinates[] = [];
    for (let models = this.fitted!; chosen.length < size;) {
      if (chosen.length > 0) models = models.believing(chosen.at(-1)!);
      let next = this.next(models, chosen);
      if (chosen.length === 0 && next.incumbent && next.value < Math.log(EXHAUSTED)) {
        this.valleys.push(next.incumbent);
        next = this.next(models, chosen);
      }
      chosen.push(next.at);
    }
    return chosen;
  }

  private isOpen(at: Coordinates): boolean {
    const radius = VALLEY * Math.sqrt(at.length);
    return this.valleys.every((centre) => Math.hypot(...at.map((value, axis) => value - centre[axis])) > radius);
  }

  private next(
    models: Surrogates,
    pending: Coordinates[],
  ): { at: Coordinates; value: number; incumbent?: Coordinates } {
    const { search, generator } = this;
    const anywhere = Array.from({ length: CANDIDATES }, () => Array.from(generator.uniforms(search.dimension)));
    if (!anywhere.some((at) => this.isOpen(at))) this.valleys = [];
    const known = [...search.trials.filter(hasValues).map(({ at }) => at), ...pending].filter((at) => this.isOpen(at));
    const ranked = known.map((at) => ({ at, value: models.objectiveAt(at) })).sort((a, b) => a.value - b.value);
    const incumbent = ranked.find(({ at }) => models.isLikelyFeasible(at));
    const near = incumbent ? anywhere.map((_, k) => pointNear(incumbent.at, 0.3 * 0.4 ** (k % 6), generator)) : [];
    const taken = [...search.trials.map(({ at }) => at), ...pending];
    const score: Score = (at) =>
      this.isOpen(at) && taken.every((other) => distance(at, other) > 1e-5)
        ? models.score(at, incumbent?.value)
        : -Infinity;
    return { ...maximize(score, [...anywhere, ...near], generator), incumbent: incumbent?.at };
  }
}

export const bayesian: GlobalMethod = {
  budgetPerVariable: { formulas: 40, model: 15 },
  async explore(search, evaluations, { generator, batch }) {
    const { dimension, problem, trials } = search;
    const remaining = countdown(search, Math.min(evaluations, MOST_DESIGNS));
    const opening = between(3, evaluations / 4, 5 * dimension);
    const size = (): number => batch ?? (problem.costly ? MODEL_BATCH : Math.ceil(trials.length / 50));
    const surrogate = new BatchSelector(search, generator);
    await learnUntilDone({
      surrogate,
      remaining,
      initialDesign: () => cubePoints(search, Math.min(remaining(), opening), generator),
      nextPoints: () => surrogate.batch(Math.min(remaining(), size())),
      evaluate: (points) => search.evaluate(points),
    });
  },
};
