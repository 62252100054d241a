// Local methods that NLopt runs to their own end. Constraints that one cannot take go into an augmented Lagrangian.
//   mma          Convex separable approximations with moving asymptotes (Svanberg, 2002). Gradients; inequalities only.
//   cobyla       Linear models through n + 1 points, in a trust region (Powell, 1994). Any constraints.
//   bobyqa       Quadratic models in a trust region (Powell, 2009). Bounds only; needs a smooth objective.
//   nelder-mead  A simplex that reflects, expands and contracts (Nelder and Mead, 1965). Bounds only; few variables.
import { Lagrangian } from './lagrangian.js';
import type { LocalMethod } from './method.js';
import { runNlopt, type NloptAnswer, type NloptRequest, type NloptTask } from './nlopt.js';
import { hasValues, type Trial } from './problem.js';
import { scaledRows, type Search } from './search.js';

const MOST_ROUNDS = 20;
/** Without a gradient, NLopt's first steps are shorter than the way to a bound. So a start this near one goes onto it. */
const NEAR_BOUND = 0.02;

const snapped = (at: Trial['at']): Trial['at'] =>
  at.map((value) => (Math.min(value, 1 - value) < NEAR_BOUND ? Math.round(value) : value));

/** A simplex that is clipped to a bound goes flat and stays there. So it may pass this far beyond, into a mirror image. */
const OVERSHOOT = 0.2;

/** How the cube that NLopt searches lies on the problem's. */
interface Mapping {
  into(at: Trial['at']): Trial['at'];
  back(at: Trial['at']): Trial['at'];
}

const same: Mapping['into'] = (at) => at;
const MIRRORED: Mapping = {
  into: (at) => at.map((value) => (value + OVERSHOOT) / (1 + 2 * OVERSHOOT)),
  back: (at) => at.map((value) => 1 - Math.abs(1 - Math.abs(value * (1 + 2 * OVERSHOOT) - OVERSHOOT))),
};

/** One run of NLopt on the augmented objective. */
class Round {
  /** Where the rows that NLopt sees were best. */
  end: Trial;
  private least: number[];
  private worst: number;

  constructor(
    private readonly search: Search,
    private readonly origin: Trial,
    private readonly lagrangian: Lagrangian,
    private readonly equalities: readonly boolean[],
  ) {
    this.end = origin;
    const { values } = lagrangian.apply({ values: scaledRows(search, origin, origin) });
    [this.least, this.worst] = [[...values], values[0]];
  }

  async answer({ at, wantsSlopes }: NloptRequest): Promise<NloptAnswer> {
    const { search } = this;
    const [trial] = await search.evaluate([at], wantsSlopes);
    const [slopes] = wantsSlopes && hasValues(trial) ? await search.slopes([trial]) : [];
    // A design without values is given as worse than any so far, but not so much as to wreck the method's model.
    if (!hasValues(trial) || (wantsSlopes && !slopes)) {
      return { values: this.least.with(0, this.worst + (this.worst - this.least[0] || 1) / 10) };
    }
    const answer = this.lagrangian.apply({
      values: scaledRows(search, trial, this.origin),
      slopes: slopes?.map((slope, row) => slope.map((value) => value / search.ranking.scale(row))),
    });
    this.worst = Math.max(this.worst, answer.values[0]);
    const [own, other] = [answer.values, this.least].map((values) => this.violation(values));
    if (own === other ? answer.values[0] < this.least[0] : own < other)
      [this.end, this.least] = [trial, [...answer.values]];
    return answer;
  }

  private violation([, ...constraints]: readonly number[]): number {
    const { margin, ranking } = this.search;
    return constraints.reduce(
      (sum, value, k) => sum + Math.max(0, this.equalities[k] ? Math.abs(value) - ranking.precision : value - margin),
      0,
    );
  }
}

function nloptMethod(
  algorithm: NloptTask['algorithm'],
  takes: { inequalities: boolean; equalities: boolean },
  mapping: Mapping = { into: snapped, back: same },
): LocalMethod {
  const usesGradients = algorithm === 'LD_MMA';
  return {
    usesGradients,
    async descend(search, from, { tolerance }) {
      const { problem, ranking } = search;
      const penalized = problem.equalities.map((isEquality) => !(isEquality ? takes.equalities : takes.inequalities));
      const equalities = problem.equalities.filter((_, k) => !penalized[k]);
      const lagrangian = new Lagrangian(problem.equalities, penalized);
      const banded = equalities.filter(Boolean).length > search.dimension;
      const task = { algorithm, equalities, tolerance, slack: ranking.precision, banded };
      let end = from;
      for (let count = 0; count < MOST_ROUNDS; count++) {
        const round = new Round(search, end, lagrangian, equalities);
        await runNlopt({ ...task, start: mapping.into(end.at) }, (request) =>
          round.answer({ ...request, at: mapping.back(request.at) }),
        );
        end = round.end;
        if (lagrangian.update(scaledRows(search, end, from).slice(1)) <= ranking.precision) break;
      }
      return end;
    },
  };
}

export const mma = nloptMethod('LD_MMA', { inequalities: true, equalities: false }, { into: same, back: same });
export const cobyla = nloptMethod('LN_COBYLA', { inequalities: true, equalities: true });
export const bobyqa = nloptMethod('LN_BOBYQA', { inequalities: false, equalities: false });
export const nelderMead = nloptMethod('LN_NELDERMEAD', { inequalities: false, equalities: false }, MIRRORED);
