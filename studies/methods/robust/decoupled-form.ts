// Decoupled FORM, after the sequential optimization of Du and Chen (2004). Each design point u* is held still while the
// design moves, and beta(x) = n . u* + g(x, u*) / |grad g|, with n its plane's normal. So a design costs one evaluation
// for each point. Finding them again and repeating ends at FORM's optimum, with FORM's error. Moments are sampled.
import { dot, norm, scaled, sumOf } from '../../../src/maths/dense.js';
import { normalCdf, normalQuantile } from '../../../src/maths/standard-normal.js';
import { BudgetSpent } from '../optimize/search.js';
import { findDesignPoints, type DesignPoints } from '../reliability/approximation/design-points.js';
import { proposalAround } from '../reliability/approximation/form.js';
import type { NearestPoint } from '../reliability/approximation/nearest-point.js';
import { enclosing, ownShares } from '../reliability/approximation/planes.js';
import { ModelLimitState } from '../reliability/limit-state.js';
import { JointSpace, type Coordinates } from '../space.js';
import { evaluateWithin, type Approach, type ScatterProblem } from './approach.js';
import { Sampling } from './sampling.js';

/** The beta of a term for which no failure has been found. */
const OUT_OF_REACH = 30;

/** The distance to a design point's planes, moved to where the modes' margins at the point now put them. */
function distanceOf({ u, planes }: NearestPoint, marginOf: (mode: number) => number): number {
  const moved = planes.map((plane) => ({
    ...plane,
    distance: dot(plane.normal, u) + marginOf(plane.mode) / plane.gradientNorm,
  }));
  const furthest = Math.max(...moved.map(({ distance }) => distance));
  return furthest > 0 ? enclosing(moved).distance : furthest;
}

/**
 * A point that is far from the target's distance says little of the designs that just meet the target. This moves it
 * there, and takes the margin's slope between the two places.
 */
async function movedToTarget(point: NearestPoint, target: number, state: ModelLimitState): Promise<NearestPoint> {
  const distance = norm(point.u);
  if (!(target > 0 && distance > 0) || Math.abs(distance - target) < 0.5 || state.remaining === 0) return point;
  const [{ u, modes }] = await state.evaluate([scaled(point.u, target / distance)]);
  const planes = point.planes.map((plane) => ({
    ...plane,
    gradientNorm: (modes?.[plane.mode] ?? NaN) / (plane.distance - dot(plane.normal, u)),
  }));
  return planes.every(({ gradientNorm }) => gradientNorm > 0) ? { ...point, u, planes } : point;
}

/** Takes each region's distance, and the share of it that no nearer region covers. */
function betaOfUnion(distances: number[], shares: number[]): number {
  const nearest = Math.min(...distances, OUT_OF_REACH);
  // The regions keep their gaps, but are brought to where their probabilities can be added.
  const shift = nearest < 2 ? 2 - nearest : 0;
  const pf = Math.min(sumOf(distances.map((distance, k) => shares[k] * normalCdf(-distance - shift))), 0.99);
  return distances.length > 1 && nearest < OUT_OF_REACH ? -normalQuantile(pf) - shift : nearest;
}

export function decoupledForm(scatter: ScatterProblem): Approach {
  const { terms, space, evaluator, generator, costly, gradients } = scatter;
  const moments = new Sampling(scatter, ({ kind }) => kind !== 'beta');
  const found = new Map<number, DesignPoints>();
  return {
    runs: true,
    final: terms.every(({ kind }) => kind !== 'beta'),
    async refine(design: Coordinates) {
      const random = space.randomSpace(design);
      let trusted = random !== undefined;
      for (const [index, term] of terms.entries()) {
        if (term.kind !== 'beta' || !random) continue;
        const state = new ModelLimitState(evaluator, random, term.columns);
        const points = await findDesignPoints({ state, generator, costly, warn() {} }, gradients);
        if (points.exhausted) throw new BudgetSpent();
        const [nearest] = points.points;
        // Where nothing is found, the earlier points still keep the search from going back to where they mattered.
        if (!nearest) continue;
        const { target } = term;
        const moved = points.reversed || target === undefined ? nearest : await movedToTarget(nearest, target, state);
        found.set(index, { ...points, points: points.points.with(0, moved) });
        trusted &&= nearest.converged || enclosing(nearest.planes).distance > (target ?? Infinity) + 1;
      }
      return trusted;
    },
    async values(designs) {
      const values = await moments.values(designs);
      const anchors = [...found.values()].flatMap(({ points }) => points);
      const rows = designs.flatMap((design) => anchors.map(({ u }) => JointSpace.point(design, u)));
      const batch = rows.length > 0 ? await evaluateWithin(scatter, space.points(rows)) : undefined;
      return values.map((own, k) =>
        terms.map((term, index) => {
          if (term.kind !== 'beta') return own[index];
          const { points = [], reversed = false } = found.get(index) ?? {};
          const sign = reversed ? -1 : 1;
          const marginAt = (point: NearestPoint, mode: number): number =>
            sign * batch!.values.get(term.columns.modes[mode])![k * anchors.length + anchors.indexOf(point)];
          const distances = points.map((point) => distanceOf(point, (mode) => marginAt(point, mode)));
          return sign * betaOfUnion(distances, ownShares(points));
        }),
      );
    },
    proposal: (term) => (found.get(term)?.reversed === false ? proposalAround(found.get(term)!.points) : undefined),
  };
}
