// Sequential quadratic programming (Kraft, 1988), run by NLopt. Each step d minimizes grad f . d + d'B d / 2 within the
// linearized constraints, where B is a BFGS estimate of the Lagrangian's Hessian; a line search follows. It is local
// and needs smooth functions. This file scales the problem, backs off from failed designs, and decides when to stop.
import { SingularValueDecomposition } from 'ml-matrix';
import type { LocalMethod } from './method.js';
import { runNlopt, type NloptAnswer, type NloptRequest } from './nlopt.js';
import { distance, hasValues, type Jacobian, type Trial } from './problem.js';
import { scaledRows, type Search } from './search.js';

/** SLSQP's first step is minus the gradient, so this sets how much of the cube that step crosses. */
const FIRST_STEP = 0.25;
/** Steps shorter than the tolerance may still be needed to meet the constraints, but not more than these. */
const SHORT_STEPS = 3;

/** A line search that goes back more often than this has met a model's kink or noise. A fresh descent does better. */
const MOST_BACKTRACKS = 2;
/** So many steps in a row that change nothing end a descent. */
const IDLE_STEPS = 3;
/** Unit vectors with a singular value below this depend on each other. */
const DEPENDENT = 1e-6;

interface RunSettings {
  /** 0 leaves the objective out. */
  firstStep: number;
  tolerance: number;
  /** A descent from the end of another seldom takes a step, so its first tries need not prepare gradients. */
  isRepeat?: boolean;
}

/** Answers SLSQP's requests, and decides when it has ended. */
class SlsqpDriver {
  /** The last point whose gradient SLSQP has had. Its line search starts there. */
  current: Trial;
  private slopes: Jacobian;
  private previous?: Trial;
  private shortSteps = 0;
  private idleSteps = 0;
  private backtracks = 0;
  private readonly factors: number[];
  private readonly gradientNorms: number[];

  constructor(
    private readonly search: Search,
    private readonly origin: Trial,
    slopes: Jacobian,
    private readonly settings: RunSettings,
  ) {
    const { ranking } = search;
    this.factors = slopes.map((slope, row) =>
      row ? 1 : (settings.firstStep * ranking.scale(0)) / (freeNorm(slope, origin) || ranking.scale(0)),
    );
    this.current = origin;
    this.slopes = this.scaled(slopes);
    this.gradientNorms = this.slopes.map((slope) => Math.hypot(...slope));
  }

  async answer({ at, wantsSlopes }: NloptRequest): Promise<NloptAnswer | undefined> {
    if (wantsSlopes) this.backtracks = 0;
    else if (this.previous && hasValues(this.previous)) this.backtracks++;
    if (this.hasEnded(at)) return undefined;
    const [trial] = await this.search.evaluate([at], !this.settings.isRepeat || this.current !== this.origin);
    const accepted = this.previous === undefined || trial === this.previous;
    this.previous = trial;
    if (!hasValues(trial)) return accepted ? undefined : this.rejection(at);
    const values = this.valuesAt(trial);
    // SLSQP asks for the gradient before it has judged a step. A step that it must refuse is spared that cost.
    if (!wantsSlopes || (!accepted && this.isWorse(values))) return { values };
    const [slopes] = await this.search.slopes([trial]);
    if (!slopes) return accepted ? undefined : this.rejection(at);
    if (trial !== this.current) this.idleSteps = this.isProgress(trial) ? 0 : this.idleSteps + 1;
    [this.current, this.slopes] = [trial, this.scaled(slopes)];
    return { values, slopes: this.slopes };
  }

  /** A misfit that still halves is tiny beside its first value, but its variables may have far to go along a valley. */
  private isProgress(trial: Trial): boolean {
    const halved = Math.abs(trial.objective) < Math.abs(this.current.objective) / 2;
    return halved || this.search.ranking.differs(trial, this.current, this.settings.tolerance);
  }

  private hasEnded(at: Trial['at']): boolean {
    if (!this.previous || distance(at, this.previous.at) === 0) return false;
    const violation = this.search.ranking.violation(this.current);
    if (this.idleSteps >= IDLE_STEPS || (this.settings.firstStep === 0 && violation === 0)) return true;
    if (this.search.problem.costly && this.current !== this.origin && this.backtracks > MOST_BACKTRACKS) return true;
    const step = distance(at, this.current.at);
    if (step >= this.settings.tolerance) return false;
    // A violation is roughly the way to the constraints, so a far shorter step cannot mend it.
    return violation === 0 || this.backtracks > 0 || step < violation / 100 || ++this.shortSteps > SHORT_STEPS;
  }

  private valuesAt(trial: Trial): number[] {
    return scaledRows(this.search, trial, this.origin, this.gradientNorms).map(
      (value, row) => value * this.factors[row],
    );
  }

  private scaled(slopes: Jacobian): Jacobian {
    return slopes.map((slope, row) =>
      slope.map((value) => (value * this.factors[row]) / this.search.ranking.scale(row)),
    );
  }

  private isWorse([objective, ...constraints]: number[]): boolean {
    const [before, ...constraintsBefore] = this.valuesAt(this.current);
    const { equalities } = this.search.problem;
    const missedBefore = excesses(constraintsBefore, equalities);
    return objective > before && excesses(constraints, equalities).every((miss, k) => miss >= missedBefore[k]);
  }

  /** For a design without values: a rise, of a size that makes the line search go back most of the way. */
  private rejection(at: Trial['at']): NloptAnswer {
    const [objective, ...constraints] = this.valuesAt(this.current);
    const expected = this.slopes[0].reduce((sum, slope, axis) => sum + slope * (at[axis] - this.current.at[axis]), 0);
    return { values: [objective + Math.abs(expected) / 2 + Number.EPSILON, ...constraints] };
  }
}

/** The length of a gradient, without the parts that only press against a bound. */
function freeNorm(slope: readonly number[], { at }: Trial): number {
  return Math.hypot(...slope.filter((value, axis) => (value > 0 ? at[axis] > 1e-12 : at[axis] < 1 - 1e-12)));
}

function haveDependence(slopes: Jacobian): boolean {
  if (slopes.length === 0) return false;
  const directions = slopes.map((slope) => slope.map((value) => value / (Math.hypot(...slope) || 1)));
  const { diagonal } = new SingularValueDecomposition(directions, { autoTranspose: true });
  return diagonal.filter((value) => value > DEPENDENT).length < slopes.length;
}

async function runSlsqp(search: Search, from: Trial, settings: RunSettings): Promise<Trial> {
  const [slopes] = await search.slopes([from]);
  if (!slopes) return from;
  const driver = new SlsqpDriver(search, from, slopes, settings);
  const { equalities } = search.problem;
  const banded = haveDependence(slopes.slice(1).filter((_, k) => equalities[k]));
  const task = { start: from.at, equalities, banded, tolerance: 0, slack: search.ranking.precision };
  await runNlopt({ ...task, algorithm: 'LD_SLSQP' }, (request) => driver.answer(request));
  return driver.current;
}

export const slsqp: LocalMethod = {
  usesGradients: true,
  async descend(search, from, { tolerance }, isRepeat) {
    const end = await runSlsqp(search, from, { firstStep: FIRST_STEP, tolerance, isRepeat });
    // It comes to a curved constraint from outside. Without an objective, it takes the shortest way in.
    return search.ranking.isFeasible(end) ? end : runSlsqp(search, end, { firstStep: 0, tolerance });
  },
};

/** How much worse than 0 each constraint is. */
function excesses(constraints: readonly number[], equalities: readonly boolean[]): number[] {
  return constraints.map((value, k) => (equalities[k] ? Math.abs(value) : Math.max(0, value)));
}
