// Carries a probability of failure over to a converged mesh. First-order reliability on the estimate's linear outputs
// gives the shift of the reliability index; the study's own result gives what a linear model misses.
import { addScaled, dot, norm, scaled, transposed, vectorOf, type Vector } from '../../src/maths/dense.js';
import type { Interval } from '../../src/maths/intervals.js';
import { normalCdf, normalQuantile } from '../../src/maths/standard-normal.js';
import type { ConvergedFigure, MeshFindings } from '../../src/refinement/findings.js';
import { combined, governingMode, type Modes } from '../methods/reliability/modes.js';
import type { Points } from '../plan/evaluator.js';
import type { Expression } from '../plan/formulas/expression.js';
import type { Point, RandomSpace } from '../plan/variables/variables.js';
import type { MeshEstimate, Which } from '../running/mesh/estimate.js';
import type { DecidingPoints } from '../running/mesh/estimator.js';
import type { Estimated, MeshControl } from '../running/mesh/mesh-control.js';

/** No probability that is further out than this can be told from 0 or 1. */
const MOST_BETA = 8;
/** Distances of a design point: up to which the secants from the means serve, the most for a run, and a small change. */
const DECIDING = { from: 2, to: 6, within: 0.2 };
/** Of the bracket, by each guess. */
const LEAST_CUT = 0.35;
const ITERATIONS = 20;
const DIFFERENCE = 0.01;

const bounded = (beta: number): number => Math.max(-MOST_BETA, Math.min(beta, MOST_BETA));

/** The reliability index of a probability, short of infinity. */
export const betaWithin = (pf: number): number =>
  pf <= 0 ? MOST_BETA : pf >= 1 ? -MOST_BETA : bounded(-normalQuantile(pf));

const pointOf = ({ values }: Points): Point => new Map([...values].map(([name, [value]]) => [name, value]));

/** A criterion over the scatter at one design. */
export class MeshedCriterion {
  /** Reliability indices between which fine runs crossed the limit. */
  private bracket?: Interval;

  constructor(
    private readonly modes: Modes,
    private readonly space: RandomSpace,
  ) {}

  /**
   * Guesses at the design point on a converged mesh, by the secant method within a bracket of its distance. The best is
   * the nearest to the limit, not the last: past the limit the sheet may neck, and meshes part there as nowhere else.
   */
  decidingPoints(): DecidingPoints {
    const { formulas, tree } = this.modes;
    let [last, inner, outer, leastMiss, side] = [0, 0, Infinity, Infinity, 0];
    let best: Point | undefined;
    return (estimate) => {
      const margins = formulas.map((margin) => estimate.limitOf(margin).converged);
      const miss = Math.abs(combined(tree, margins));
      if (miss < leastMiss) [leastMiss, best] = [miss, last > 0 ? estimate.point : undefined];
      const found = formulas.map((margin) => this.designPoint(estimate, margin, 'converged'));
      const betas = found.map(({ beta }) => beta);
      const { u, beta } = found[governingMode(tree, betas)];
      const guess = Math.min(Math.abs(beta), DECIDING.to);
      side ||= Math.sign(beta);
      if (side * combined(tree, margins) > 0) inner = last;
      else outer = last;
      if (outer < Infinity) this.bracket = side > 0 ? [inner, outer] : [-outer, -inner];
      const isDone =
        last === 0 ? guess <= DECIDING.from || beta <= -MOST_BETA : Math.abs(guess - last) < DECIDING.within;
      if (isDone || !(norm(u) > 0)) return { best };
      const cut = outer < Infinity ? LEAST_CUT * (outer - inner) : 0;
      last = Math.min(Math.max(guess, inner + cut), outer - cut);
      return { next: this.pointAt(scaled(u, last / norm(u))), best };
    };
  }

  /** Takes what the study found. Where that has no interval, the one given holds the mesh's error alone. */
  carry(estimate: MeshEstimate, pf: number, [low, high]: Interval = [pf, pf]): ConvergedFigure {
    const [seen] = this.indices(estimate, 'seen');
    const [converged, least, most] = this.indices(estimate, 'converged');
    // Curvature counts with the square of the distance, so less of it is left at a nearer design point.
    const weight = Math.min(1, ((Math.abs(converged) + 1) / (Math.abs(seen) + 1)) ** 2);
    const carried = (share: number, linear: number): number => {
      if (weight === 1 && (share === 0 || share === 1) && Math.abs(linear - seen) < MOST_BETA / 2) return share;
      return normalCdf(-(linear + weight * (betaWithin(share) - seen)));
    };
    // A sample in which no part fails, or all do, shows only a bound.
    const found = pf > 0 && pf < 1 ? pf : Math.min(Math.max(normalCdf(-seen), low), high);
    const interval: Interval = [carried(low, most), carried(high, least)];
    // A fine run that crossed the limit sooner than the study's mesh does is evidence that no slope holds.
    const [from, to] = this.bracket ?? [-Infinity, Infinity];
    if (to > 0 && to < converged) interval[1] = Math.max(interval[1], normalCdf(-from));
    if (from < 0 && from > converged) interval[0] = Math.min(interval[0], normalCdf(-to));
    return {
      converged: estimate.parts.seen === estimate.parts.converged ? pf : carried(found, converged),
      interval,
    };
  }

  /** How far the converged part's reliability index may lie below and above the one that the study sees. */
  reach(estimate: MeshEstimate): Interval {
    const [seen] = this.indices(estimate, 'seen');
    const [, least, most] = this.indices(estimate, 'converged');
    return [Math.min(0, least - seen), Math.max(0, most - seen)];
  }

  /** The reliability index, and then the least and the most that the margins' errors allow. */
  private indices(estimate: MeshEstimate, which: Which): number[] {
    const modes = this.modes.formulas.map((margin) => {
      const { beta, u, slope, value } = this.designPoint(estimate, margin, which);
      const error = estimate.errorOf(margin, this.pointAt(u));
      return [0, -error, error].map((shift) =>
        slope > 0 ? bounded(beta + shift / slope) : value + shift > 0 ? MOST_BETA : -MOST_BETA,
      );
    });
    return transposed(modes.map((betas) => Float64Array.from(betas))).map((betas) => combined(this.modes.tree, betas));
  }

  /** By Hasofer and Lind's iteration. `value` and `slope` are the margin's at `u`. */
  private designPoint(
    estimate: MeshEstimate,
    margin: Expression,
    which: Which,
  ): { beta: number; u: Vector; slope: number; value: number } {
    let u: Vector = new Float64Array(this.space.dimension);
    for (let iteration = 1; ; iteration++) {
      const { value, gradient } = linearized(estimate, margin, which, this.space, u);
      const slope = norm(gradient);
      if (!(slope > 0)) return { beta: value > 0 ? MOST_BETA : -MOST_BETA, u, slope: 0, value };
      const beta = (value - dot(gradient, u)) / slope;
      const step = addScaled(scaled(gradient, -bounded(beta) / slope), -1, u);
      if (iteration === ITERATIONS || norm(step) < 1e-3) return { beta, u, slope, value };
      u = addScaled(u, iteration === 1 ? 1 : 0.5, step);
    }
  }

  private pointAt(u: Vector): Point {
    return pointOf(this.space.points(transposed([u])));
  }
}

/** A formula and its gradient in standard normal coordinates. */
export function linearized(
  estimate: MeshEstimate,
  formula: Expression,
  which: Which,
  space: RandomSpace,
  u: Vector = new Float64Array(space.dimension),
): { value: number; gradient: Vector } {
  const neighbours = Array.from(u, (coordinate, axis) => u.with(axis, coordinate + DIFFERENCE));
  const values = estimate.valuesOf(formula, space.points(transposed([u, ...neighbours])), which);
  return { value: values[0], gradient: vectorOf(u.length, (axis) => (values[axis + 1] - values[0]) / DIFFERENCE) };
}

/** A result without an interval of its own is taken to be good within this factor. */
const ROUGHLY = 1.5;

/** The mesh's findings, with the probability for the converged part. `pf` and `interval` are the study's own. */
export function failureOnConvergedMesh(
  mesh: MeshControl,
  estimate: Estimated,
  criterion: MeshedCriterion,
  { pf, interval }: { pf: number; interval?: Interval },
): MeshFindings {
  const findings = mesh.findings(estimate);
  if (typeof estimate === 'string') return findings;
  const carried = criterion.carry(estimate, pf, interval);
  const [low, high] = interval ?? [pf / ROUGHLY, pf * ROUGHLY];
  const isOutside = carried.converged < low || carried.converged > high;
  const moved = Object.values(findings.responses).some(({ differs }) => differs);
  const isCorrected = estimate.parts.seen === estimate.parts.converged;
  const isSure = pf < carried.interval[0] || pf > carried.interval[1];
  return {
    ...findings,
    pf: carried.converged,
    interval: carried.interval,
    pf_differs: !isCorrected && isOutside && (isSure || (moved && mesh.mode === 'check')),
  };
}
