// Optimizes an approach's estimates, refines them at the optimum, and repeats until the optimum stays where it is.
import { dot } from '../../../src/maths/dense.js';
import { fixedValues } from '../../plan/variables/variables.js';
import { hasValues, rowsOf, type Jacobian, type Problem, type Traits, type Trial } from '../optimize/problem.js';
import { Search, withinBudget } from '../optimize/search.js';
import type { Outcome, Strategy } from '../optimize/strategy.js';
import type { Coordinates } from '../space.js';
import type { Approach, ScatterProblem } from './approach.js';
import type { TermGoal } from './terms.js';

interface TermProblemParts {
  goal: TermGoal;
  scatter: ScatterProblem;
  approach: Approach;
  traits: Traits;
  /** What sampling has found each term's estimate to be short by. */
  corrections: readonly number[];
  /** In designs. */
  budget: number;
}

/** Of a central difference in the unit cube. Kriging is smooth, but rounds more than a formula does. */
const STEPS = { formulas: 1e-6, surrogate: 1e-3, model: 0.02 };

/** The goal as an approach estimates it. Each trial's `values` hold its terms too, under their indices. */
function termProblem({ goal, scatter, approach, traits, corrections, budget }: TermProblemParts): Problem {
  const { space, evaluator } = scatter;
  const step = traits.costly ? STEPS.model : approach.runs ? STEPS.formulas : STEPS.surrogate;
  let spent = 0;

  async function evaluate(points: readonly Coordinates[]): Promise<Trial[]> {
    spent += points.length;
    return (await approach.values(points)).map((estimates, k) => {
      const terms = estimates.map((estimate, term) => estimate + corrections[term]);
      const fixed = fixedValues(space.variables, space.designAt(points[k]));
      const rows = goal.rows(fixed, terms);
      const failure = rows.every(Number.isFinite) ? undefined : 'a statistic has no value';
      const [objective, ...constraints] = failure ? rows.map(() => NaN) : rows;
      const values = new Map([...fixed, ...terms.map((value, term) => [`${term}`, value] as const)]);
      return { at: points[k], objective, constraints, failure, values, evaluation: evaluator.used };
    });
  }

  async function slopesAt({ at }: Trial): Promise<Jacobian | undefined> {
    const ends = at.flatMap((value, axis) =>
      [Math.max(value - step, 0), Math.min(value + step, 1)].map((end) => at.with(axis, end)),
    );
    const rows = (await evaluate(ends)).map(rowsOf);
    const slopes = rows[0].map((_, row) =>
      at.map(
        (__, axis) =>
          (rows[2 * axis + 1][row] - rows[2 * axis][row]) / (ends[2 * axis + 1][axis] - ends[2 * axis][axis]),
      ),
    );
    return slopes.flat().every(Number.isFinite) ? slopes : undefined;
  }

  return {
    ...traits,
    remaining: () => budget - spent,
    evaluate,
    async slopes(trials) {
      const found = [];
      for (const trial of trials) found.push(await slopesAt(trial));
      return found;
    },
  };
}

export const termsOf = ({ values }: Trial, { terms }: TermGoal): number[] =>
  terms.map((_, term) => values.get(`${term}`)!);

const MOST_CYCLES = 40;
/** Evaluations still to come, for the progress bar. */
const FIRST_GUESS = 100;

export class Cycles {
  /** The first search's first trial, and every search's best. */
  readonly path: Trial[] = [];
  search?: Search;
  count = 0;

  /** `tolerance` is the share of their scales by which the objective and the constraints may still change. */
  constructor(
    private readonly parts: Omit<TermProblemParts, 'budget'>,
    private readonly strategy: Strategy,
    private readonly tolerance: number,
  ) {}

  get best(): Trial | undefined {
    return this.path.at(-1);
  }

  /** Goes on from the last optimum, if there is one. */
  async run(): Promise<Outcome> {
    const { approach, scatter, traits } = this.parts;
    let at: Coordinates = this.best?.at ?? traits.start;
    let [lastStep, relaxation] = [new Float64Array(at.length), 1];
    for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
      const { used, remaining } = scatter.evaluator;
      scatter.evaluator.expect(used + Math.min(Math.max(used, FIRST_GUESS), remaining));
      const trusted = await withinBudget(approach.refine(at));
      if (trusted === undefined) return 'budget';
      const search = new Search(
        termProblem({ ...this.parts, traits: { ...traits, start: at }, budget: this.strategy.budget }),
      );
      const outcome = await this.strategy.run(search, scatter.generator);
      const { trials, ranking } = search;
      const ranOut = outcome === 'budget' && approach.runs && search.problem.remaining() > 2 * at.length;
      if (trials.length === 0 || (ranOut && this.best && !ranking.isFeasible(ranking.best(trials)))) return 'budget';
      const [start] = (await withinBudget(search.evaluate([at]))) ?? trials;
      const best = ranking.best(trials);
      this.path.push(...(this.count++ === 0 ? [start, best] : [best]));
      this.search = search;
      if (ranOut || approach.final) return outcome;
      const gap = hasValues(start)
        ? Math.max(
            Math.abs(start.objective - best.objective) / ranking.scale(0),
            Math.abs(ranking.violation(start) - ranking.violation(best)),
          )
        : Infinity;
      if (trusted && gap <= this.tolerance) return outcome === 'budget' ? 'creeping' : outcome;
      // Estimates that swing between two designs settle when they are refined part of the way. Surrogates only gain.
      const step = Float64Array.from(best.at, (value, axis) => value - at[axis]);
      const oscillates = approach.runs && dot(step, lastStep) < -0.7 * dot(lastStep, lastStep);
      relaxation = oscillates ? Math.max(relaxation / 2, 0.1) : Math.min(1.5 * relaxation, 1);
      [at, lastStep] = [best.at.map((value, axis) => value - (1 - relaxation) * step[axis]), step];
    }
    return 'creeping';
  }
}
