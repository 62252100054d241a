import type { Coordinates } from '../gradients/space.js';
import type { Problem, Slopes, Traits, Trial } from '../optimize/problem.js';
import { fixedValues } from '../../plan/variables/variables.js';
import type { Approach, Scatter } from './approach.js';
import type { TermGoal } from './terms.js';

export interface TermProblemParts {
  goal: TermGoal;
  scatter: Scatter;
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
export function termProblem({ goal, scatter, approach, traits, corrections, budget }: TermProblemParts): Problem {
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

  async function slopesAt({ at }: Trial): Promise<Slopes | undefined> {
    const ends = at.flatMap((value, axis) =>
      [Math.max(value - step, 0), Math.min(value + step, 1)].map((end) => at.with(axis, end)),
    );
    const rows = (await evaluate(ends)).map(({ objective, constraints }) => [objective, ...constraints]);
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
    get remaining() {
      return budget - spent;
    },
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
