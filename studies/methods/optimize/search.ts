import type { Coordinates } from '../space.js';
import { clamped, rowsOf, type Jacobian, type Problem, type Trial } from './problem.js';
import { Ranking } from './ranking.js';

/** Ends a method wherever it stands. */
export class BudgetSpent extends Error {}

/** A problem with a memory, so that no design is evaluated twice. It throws `BudgetSpent` when asked for too much. */
export class Search {
  /** In the order of their evaluation. */
  readonly trials: Trial[] = [];
  /** The share of its scale by which methods aim inside an inequality, so as to end on the right side of it. */
  margin: number;
  private readonly known = new Map<string, Trial>();
  private readonly knownSlopes = new Map<Trial, Jacobian | undefined>();

  constructor(
    readonly problem: Problem,
    readonly ranking = new Ranking(problem),
  ) {
    this.margin = ranking.precision;
  }

  get dimension(): number {
    return this.problem.start.length;
  }

  async evaluate(points: readonly Coordinates[], forSlopes = false): Promise<Trial[]> {
    const inside = points.map(clamped);
    const keys = inside.map((at) => at.join());
    const wanted = new Map(keys.flatMap((key, k) => (this.known.has(key) ? [] : [[key, inside[k]] as const])));
    const affordable = [...wanted.values()].slice(0, Math.floor(this.problem.remaining()));
    const trials = affordable.length ? await this.problem.evaluate(affordable, forSlopes) : [];
    trials.forEach((trial, k) => {
      this.known.set(affordable[k].join(), trial);
      this.trials.push(trial);
    });
    if (affordable.length < wanted.size) throw new BudgetSpent();
    return keys.map((key) => this.known.get(key)!);
  }

  async slopes(trials: readonly Trial[]): Promise<(Jacobian | undefined)[]> {
    const wanted = [...new Set(trials)].filter((trial) => !this.knownSlopes.has(trial));
    if (wanted.length * this.problem.slopeCost > this.problem.remaining()) throw new BudgetSpent();
    const found = wanted.length ? await this.problem.slopes(wanted) : [];
    wanted.forEach((trial, k) => this.knownSlopes.set(trial, found[k]));
    return trials.map((trial) => this.knownSlopes.get(trial));
  }
}

/** What the work gives, or nothing if the budget ended it. */
export async function withinBudget<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof BudgetSpent) return undefined;
    throw error;
  }
}

/**
 * The objective from that of `origin`, and the constraints with their margin, each over its scale. A row that has
 * become less steep than its scale says gets less margin, which would otherwise be a long way.
 */
export function scaledRows(
  { ranking, problem, margin }: Search,
  trial: Trial,
  origin: Trial,
  gradientNorms?: readonly number[],
): number[] {
  return rowsOf(trial).map((value, row) => {
    if (row === 0) return (value - origin.objective) / ranking.scale(0);
    return (
      value / ranking.scale(row) + (problem.equalities[row - 1] ? 0 : margin * Math.min(1, gradientNorms?.[row] ?? 1))
    );
  });
}
