// Expected improvement times the probability of a feasible design (Schonlau, Welch and Jones, 1998), in logarithms:
//   EI = s (z Phi(z) + phi(z)),   z = (best - m) / s,   P = the product of Phi(-m / s) over the constraints,
// where m and s are a kriging model's mean and standard deviation. The models are taken as independent.
import { normalCdf } from '../../../src/maths/standard-normal.js';
import type { Coordinates } from '../space.js';
import { Kriging, type Prediction } from '../surrogates/kriging.js';
import { hasValues, rowsOf, type Trial } from './problem.js';
import type { Search } from './search.js';

/** A surrogate can only find an equality to this share of its scale. A local method does the rest. */
const EQUALITY_BAND = 0.02;

const logDensity = (z: number): number => -0.5 * z * z - 0.5 * Math.log(2 * Math.PI);

// In the far tails these follow their asymptotes, so that even hopeless candidates can be ranked.
const logCdf = (z: number): number => (z > -6 ? Math.log(normalCdf(z)) : logDensity(z) - Math.log(-z));

function logImprovement({ mean, std }: Prediction, target: number): number {
  const z = (target - mean) / std;
  return (
    Math.log(std) + (z > -6 ? Math.log(z * normalCdf(z) + Math.exp(logDensity(z))) : logDensity(z) - 2 * Math.log(-z))
  );
}

/** Kriging models of the scaled objective, of each scaled constraint, and of where designs fail. */
export class Surrogates {
  private constructor(
    private readonly search: Search,
    private readonly rows: readonly Kriging[],
    /** Positive where designs fail. */
    private readonly failing?: Kriging,
  ) {}

  /** Needs a design that has values. Starting from earlier models is faster. */
  static fit(search: Search, earlier?: Surrogates): Surrogates {
    const { trials, ranking } = search;
    const good = trials.filter(hasValues);
    const pointsOf = (some: readonly Trial[]): Float64Array[] => some.map(({ at }) => Float64Array.from(at));
    const rows = rowsOf(good[0]).map((_, row) => {
      const values = good.map((trial) => rowsOf(trial)[row] / ranking.scale(row));
      return Kriging.fit(pointsOf(good), values, { start: earlier?.rows[row] });
    });
    if (good.length === trials.length) return new Surrogates(search, rows);
    const signs = trials.map((trial) => (hasValues(trial) ? -1 : 1));
    const failing = Kriging.fit(pointsOf(trials), signs, { start: earlier?.failing, kernels: ['matern52'] });
    return new Surrogates(search, rows, failing);
  }

  /** The objective without the noise of a single run. */
  objectiveAt(at: Coordinates): number {
    return this.rows[0].mean(at);
  }

  isLikelyFeasible(at: Coordinates): boolean {
    return this.logChance(at) > Math.log(0.5);
  }

  /** The log of the expected improvement on `target` times the chance of a feasible design, or of that chance alone. */
  score(at: Coordinates, target?: number): number {
    return this.logChance(at) + (target === undefined ? 0 : logImprovement(this.rows[0].predict(at), target));
  }

  /** The models as they would be if a design came out as they predict. */
  believing(at: Coordinates): Surrogates {
    const rows = this.rows.map((model) => model.believing(at));
    return new Surrogates(this.search, rows, this.failing);
  }

  private logChance(at: Coordinates): number {
    const { equalities } = this.search.problem;
    const chances = this.rows.slice(1).map((model, k) => {
      const { mean, std } = model.predict(at);
      return logCdf((equalities[k] ? EQUALITY_BAND - Math.abs(mean) : -mean) / std);
    });
    const failing = this.failing?.predict(at);
    // A failed run teaches the other models nothing, so they would ask for it again: its chance counts several times.
    return chances.reduce((sum, chance) => sum + chance, failing ? 4 * logCdf(-failing.mean / failing.std) : 0);
  }
}
