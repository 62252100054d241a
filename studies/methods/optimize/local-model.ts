// What a trust region knows round its centre: a model of each output, and through the plan's formulas, of the merit
// f + penalty × violation, with each row over its scale. The penalty is raised until a step does nearly all that it can
// for the constraints (Byrd, Nocedal and Waltz 2008).
import { boxMinimum, type Box } from '../../../src/maths/box-minimum.js';
import { sumOf, type Vector } from '../../../src/maths/dense.js';
import { Cokriging, type Sample } from '../surrogates/cokriging.js';
import type { Coordinates } from '../space.js';
import { clamped, distance, rowsOf, type OutputSpace, type Trial } from './problem.js';
import type { Search } from './search.js';

export interface Step {
  at: Coordinates;
  /** The fall in merit that the model promises. */
  gain: number;
}

/** The nearest samples with slopes: so many, or fewer if they would bring more rows than that. */
const SLOPED = { samples: 8, rows: 200 };
const PENALTY = { growth: 3, most: 1000 };
/** The share of the possible fall in violation that a step may leave. */
const LEFT_VIOLATED = 0.1;
/** From just outside a limit, a step aims inside it by this share of the miss, up to so much of the scale. */
const OVERSHOOT = { share: 0.3, most: 0.005 };
/** Along a ridge, in shares of a constraint's scale: how near its limit it is active, and the cost of moving a whole range. */
const [ACTIVE, TOLL] = [0.05, 0.1];

const apart = (a: Coordinates, b: Coordinates): number => Math.hypot(...a.map((value, axis) => value - b[axis]));

function nearestSamples(all: readonly Sample[], centre: Coordinates): Sample[] {
  const size = centre.length;
  const sorted = all.toSorted((a, b) => apart(a.at, centre) - apart(b.at, centre));
  const sloped = sorted
    .filter(({ slopes }) => slopes)
    .slice(0, Math.max(2, Math.min(SLOPED.samples, SLOPED.rows / size)));
  const plain = sorted.filter(({ slopes }) => !slopes).slice(0, 3 * size + 8);
  return sorted.filter((sample) => sloped.includes(sample) || plain.includes(sample));
}

/** Of rows as `rowsOf` gives them, in shares of their scales. `inside` is how far within each inequality counts as met. */
function violationOf({ ranking, problem }: Search, rows: readonly number[], inside?: readonly number[]): number {
  return sumOf(
    problem.equalities.map((isEquality, k) => {
      const miss = rows[k + 1] / ranking.scale(k + 1);
      return isEquality ? Math.abs(miss) : Math.max(0, miss + (inside?.[k] ?? 0));
    }),
  );
}

export const meritOf = (search: Search, rows: readonly number[], penalty: number, inside?: number[]): number =>
  rows[0] / search.ranking.scale(0) + penalty * violationOf(search, rows, inside);

export class LocalModel {
  private readonly outputs: Cokriging;
  private readonly inside: number[];

  /** `unit` is the least length over which the outputs are taken to bend. */
  constructor(
    private readonly search: Search,
    private readonly space: OutputSpace,
    private readonly centre: Trial,
    unit: number,
  ) {
    const samples = nearestSamples(space.samples(), centre.at);
    const own = { at: centre.at, outputs: space.outputsOf(centre) };
    const reach = apart(samples[Math.floor(0.75 * samples.length)].at, centre.at);
    this.outputs = new Cokriging(samples, own, Math.max(unit, reach));
    this.inside = search.ranking
      .violations(centre)
      .map((miss) => search.margin + Math.min(OVERSHOOT.share * miss, OVERSHOOT.most));
  }

  /**
   * The best step within the radius, and the penalty that it takes, which is at least the given one. It is
   * sought from the centre, and from `elsewhere`.
   */
  step(radius: number, least: number, elsewhere: readonly Coordinates[] = []): Step & { penalty: number } {
    const { search, centre, inside } = this;
    const violationAt = ({ at }: Step): number => violationOf(search, this.rowsAt([at])[0], inside);
    const best = (penalty: number): Step =>
      [centre.at, ...elsewhere]
        .map((start) => this.best(this.boxOf(radius, start), penalty))
        .reduce((a, b) => (b.gain > a.gain ? b : a));
    let [penalty, step] = [least, best(least)];
    if (violationAt(step) > search.margin / 2) {
      const before = violationOf(search, rowsOf(centre), inside);
      const possible = violationAt(best(PENALTY.most));
      const allowed =
        possible + search.margin / 2 + (possible > search.margin ? LEFT_VIOLATED * (before - possible) : 0);
      while (violationAt(step) > allowed && penalty < PENALTY.most) step = best((penalty *= PENALTY.growth));
    }
    return { ...step, penalty };
  }

  /** The best step if the slopes were wrong, in a way that the samples do not rule out (Thompson 1933). */
  doubtingStep(radius: number, penalty: number, normal: () => number): Step {
    return this.best(this.boxOf(radius), penalty, this.outputs.slopeErrors(normal));
  }

  /**
   * Takes one variable to a share of its range. The others move as little as keeps the design on its active limits and
   * within the rest. The objective has no say, since its slopes may be quite different that far away.
   */
  ridgeStep(axis: number, share: number, penalty: number): Step {
    const { search, centre } = this;
    const scaled = (rows: readonly number[]): number[] => rows.map((value, row) => value / search.ranking.scale(row));
    const before = scaled(rowsOf(centre));
    const costOf = (at: Coordinates, rows: number[]): number =>
      penalty * violationOf(search, rows) +
      sumOf(scaled(rows).map((value, row) => (row > 0 && before[row] > -ACTIVE ? Math.abs(value - before[row]) : 0))) +
      TOLL * sumOf(at.map((value, k) => Math.abs(value - centre.at[k])));
    const { lower, upper, start } = this.boxOf(Math.abs(share - centre.at[axis]));
    const box = { lower: lower.with(axis, share), upper: upper.with(axis, share), start };
    return this.stepTo(this.least(costOf, box), penalty);
  }

  private rowsAt(points: readonly Coordinates[], slopeErrors?: Vector[]): number[][] {
    const { at: centre } = this.centre;
    const outputsAt = (at: Coordinates): number[] => {
      const outputs = this.outputs.at(at);
      slopeErrors?.forEach((errors, k) => {
        for (let axis = 0; axis < at.length; axis++) outputs[k] += errors[axis] * (at[axis] - centre[axis]);
      });
      return outputs;
    };
    return this.space.rowsAt(points, points.map(outputsAt));
  }

  private boxOf(radius: number, start = this.centre.at): Box {
    const [lower, upper] = [-radius, radius].map((offset) => clamped(this.centre.at.map((value) => value + offset)));
    return { lower, upper, start };
  }

  private best(box: Box, penalty: number, slopeErrors?: Vector[]): Step {
    const at = this.least((_, rows) => meritOf(this.search, rows, penalty, this.inside), box, slopeErrors);
    return this.stepTo(at, penalty, slopeErrors);
  }

  private least(costOf: (at: Coordinates, rows: number[]) => number, box: Box, slopeErrors?: Vector[]): Coordinates {
    const costsAt = (points: Coordinates[]): number[] =>
      this.rowsAt(points, slopeErrors).map((rows, k) => costOf(points[k], rows));
    return boxMinimum(costsAt, box, 1e-3 * distance(box.lower, box.upper) * this.search.ranking.precision);
  }

  private stepTo(at: Coordinates, penalty: number, slopeErrors?: Vector[]): Step {
    const [before, after] = this.rowsAt([this.centre.at, at], slopeErrors).map((rows) =>
      meritOf(this.search, rows, penalty),
    );
    return { at, gain: before - after || 0 };
  }
}
