import { runNlopt, type NloptAnswer, type NloptRequest } from '../nlopt/nlopt.js';
import { distance, hasValues, type Slopes, type Trial } from '../problem.js';
import type { Search } from '../search.js';
import type { LocalMethod } from './method.js';
import { excesses, mostCalls, scaledRows } from './scaled.js';

/** SLSQP's first step is minus the gradient, so this sets how much of the cube that step crosses. */
const FIRST_STEP = 0.25;
/** Steps shorter than the tolerance may still be needed to meet the constraints, but not more than these. */
const SHORT_STEPS = 3;

/** Answers SLSQP's requests, and decides when it has ended. */
class Steering {
  /** The last point whose gradient SLSQP has had. Its line search starts there. */
  current: Trial;
  private slopes: Slopes;
  private previous?: Trial;
  private shortSteps = 0;
  private readonly factors: number[];

  constructor(
    private readonly search: Search,
    private readonly origin: Trial,
    slopes: Slopes,
    private readonly tolerance: number,
  ) {
    const { judge } = search;
    this.factors = slopes.map((slope, row) =>
      row ? 1 : (FIRST_STEP * judge.scale(0)) / (freeNorm(slope, origin) || judge.scale(0)),
    );
    this.current = origin;
    this.slopes = this.scaled(slopes);
  }

  async answer({ at, wantsSlopes }: NloptRequest): Promise<NloptAnswer | undefined> {
    if (this.hasEnded(at)) return undefined;
    const [trial] = await this.search.evaluate([at], true);
    const accepted = this.previous === undefined || trial === this.previous;
    this.previous = trial;
    if (!hasValues(trial)) return accepted ? undefined : this.refusal(at);
    const values = this.valuesAt(trial);
    // SLSQP asks for the gradient before it has judged a step. A step that it must refuse is spared that cost.
    if (!wantsSlopes || (!accepted && this.isWorse(values))) return { values };
    const [slopes] = await this.search.slopes([trial]);
    if (!slopes) return accepted ? undefined : this.refusal(at);
    [this.current, this.slopes] = [trial, this.scaled(slopes)];
    return { values, slopes: this.slopes };
  }

  private hasEnded(at: Trial['at']): boolean {
    if (!this.previous || distance(at, this.previous.at) === 0) return false;
    const step = distance(at, this.current.at);
    if (step >= this.tolerance) return false;
    // A violation is roughly the way to the constraints, so a far shorter step cannot mend it.
    const violation = this.search.judge.violation(this.current);
    return violation === 0 || step < violation / 100 || ++this.shortSteps > SHORT_STEPS;
  }

  private valuesAt(trial: Trial): number[] {
    return scaledRows(this.search, trial, this.origin).map((value, row) => value * this.factors[row]);
  }

  private scaled(slopes: Slopes): Slopes {
    return slopes.map((slope, row) => slope.map((value) => (value * this.factors[row]) / this.search.judge.scale(row)));
  }

  private isWorse([objective, ...constraints]: number[]): boolean {
    const [before, ...constraintsBefore] = this.valuesAt(this.current);
    const { equalities } = this.search.problem;
    const missedBefore = excesses(constraintsBefore, equalities);
    return objective > before && excesses(constraints, equalities).every((miss, k) => miss >= missedBefore[k]);
  }

  /** For a design without values: a rise, of a size that makes the line search go back most of the way. */
  private refusal(at: Trial['at']): NloptAnswer {
    const [objective, ...constraints] = this.valuesAt(this.current);
    const expected = this.slopes[0].reduce((sum, slope, axis) => sum + slope * (at[axis] - this.current.at[axis]), 0);
    return { values: [objective + Math.abs(expected) / 2 + Number.EPSILON, ...constraints] };
  }
}

/** The length of a gradient, without the parts that only press against a bound. */
function freeNorm(slope: readonly number[], { at }: Trial): number {
  return Math.hypot(...slope.filter((value, axis) => (value > 0 ? at[axis] > 1e-12 : at[axis] < 1 - 1e-12)));
}

/** Kraft's sequential quadratic programming. */
export const slsqp: LocalMethod = {
  usesGradients: true,
  async descend(search, from, tolerance) {
    const [slopes] = await search.slopes([from]);
    if (!slopes) return from;
    const steering = new Steering(search, from, slopes, tolerance);
    const { equalities } = search.problem;
    const task = { start: from.at, equalities, tolerance: 0, slack: 0, mostCalls: mostCalls(search) };
    await runNlopt({ ...task, algorithm: 'LD_SLSQP' }, (request) => steering.answer(request));
    return steering.current;
  },
};
