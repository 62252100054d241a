// The point nearest the origin at which all the modes of a cut set fail, by sequential quadratic programming. The first
// step is Hasofer and Lind's; a BFGS metric then learns the curvature, and a merit function safeguards every step.
import { along, dot, norm, scaled, vectorOf, type Vector } from '../../../../src/maths/dense.js';
import type { Site, Slopes } from './slopes.js';

/** A mode's tangent plane: it fails where `normal . u >= distance`. */
export interface Plane {
  mode: number;
  normal: Vector;
  distance: number;
  /** The size of the margin's gradient. */
  steepness: number;
}

export interface NearestPoint {
  u: Vector;
  /** At the last point evaluated, which is `u` if the search converged. */
  margin: number;
  planes: Plane[];
  converged: boolean;
}

export interface Search {
  slopes: Slopes;
  /** Whether the margins may be noisy. */
  costly: boolean;
  /** Ends a search that is heading for a point found before. */
  known?(u: Vector): boolean;
}

/** Distances in standard deviations: from the limit state, and of the next step. */
const TOLERANCE = { formulas: { off: 1e-5, step: 1e-3 }, model: { off: 0.02, step: 0.15 } };
const MOST = { formulas: { steps: 100, halvings: 12 }, model: { steps: 12, halvings: 3 } };
const LONGEST_STEP = 4;
/** The normal density underflows soon after. */
const FARTHEST = 30;

export function planesAt(site: Site, gradients: Vector[], set: readonly number[]): Plane[] {
  return set.map((mode) => {
    const steepness = norm(gradients[mode]);
    const normal = scaled(gradients[mode], -1 / steepness);
    return { mode, normal, steepness, distance: dot(normal, site.u) + site.modes[mode] / steepness };
  });
}

/** Minimises the quadratic model beyond the planes, by Hildreth's ascent on their multipliers. */
export function stepBeyond(
  u: Vector,
  planes: Plane[],
  metric: (v: Vector) => Vector,
): { step: Vector; multipliers: number[] } {
  const pulls = planes.map(({ normal }) => metric(normal));
  const multipliers = planes.map(() => 0);
  let step = scaled(metric(u), -1);
  for (let sweep = 0; sweep < (planes.length > 1 ? 500 : 1); sweep++) {
    planes.forEach(({ normal, distance }, k) => {
      const short = distance - dot(normal, u) - dot(normal, step);
      const change = Math.max(short / dot(normal, pulls[k]), -multipliers[k]);
      multipliers[k] += change;
      step = along(step, change, pulls[k]);
    });
  }
  return { step, multipliers };
}

/** The BFGS update of an inverse Hessian. It is skipped where the curvature is too small or too large to trust. */
function updated(metric: (v: Vector) => Vector, moved: Vector, turned: Vector): (v: Vector) => Vector {
  const product = dot(moved, turned);
  if (!(product > 0.1 * dot(moved, moved) && product > 0.05 * norm(moved) * norm(turned))) return metric;
  return (v) => {
    const share = dot(moved, v) / product;
    const inner = metric(along(v, -share, turned));
    return along(inner, share - dot(turned, inner) / product, moved);
  };
}

async function descend(
  search: Search,
  site: Site,
  step: Vector,
  planes: Plane[],
  penalty: number,
): Promise<Site | undefined> {
  const merit = ({ u, modes }: Site): number =>
    planes.reduce((sum, { mode, steepness }) => sum + (penalty * Math.max(modes[mode], 0)) / steepness, dot(u, u) / 2);
  const { halvings } = search.costly ? MOST.model : MOST.formulas;
  for (let halving = 0, length = Math.min(1, LONGEST_STEP / norm(step)); halving <= halvings; halving++, length /= 2) {
    const next = await search.slopes.at(along(site.u, length, step));
    if (next && merit(next) < merit(site)) return next;
  }
  return undefined;
}

/** Gives nothing where there is no slope to follow, or where the search runs into a known point. */
export async function nearestPoint(
  search: Search,
  start: Site,
  set: readonly number[],
): Promise<NearestPoint | undefined> {
  const [tolerance, most] = search.costly ? [TOLERANCE.model, MOST.model] : [TOLERANCE.formulas, MOST.formulas];
  let metric = (v: Vector): Vector => v;
  let last: { u: Vector; pull(gradients: Vector[]): Vector; gradients: Vector[] } | undefined;
  let best: NearestPoint | undefined;
  for (let site: Site | undefined = start, steps = 0; site && steps < most.steps; steps++) {
    const { u, modes }: Site = site;
    const gradients = await site.gradients();
    if (!gradients || set.some((mode) => !(norm(gradients[mode]) > 0))) break;
    const planes = planesAt(site, gradients, set);
    // Noisy gradients would teach the metric nonsense over short steps.
    if (last && norm(along(u, -1, last.u)) > 2 * tolerance.step) {
      const moved = along(u, -1, last.u);
      metric = updated(metric, moved, along(along(moved, 1, last.pull(gradients)), -1, last.pull(last.gradients)));
    }
    const { step, multipliers } = stepBeyond(u, planes, metric);
    const off = Math.abs(Math.max(...planes.map(({ mode, steepness }) => modes[mode] / steepness)));
    const margin = Math.max(...set.map((mode) => modes[mode]));
    if (off < tolerance.off && norm(step) < tolerance.step) return { u, margin, planes, converged: true };
    const target = along(u, 1, step);
    if (search.known?.(target) && norm(step) < 1) return undefined;
    // Noise or a kink can stop the descent on the limit state, a little aside of the true point.
    const settled =
      off < Math.max(2 * tolerance.off, 1e-3) && Math.abs(norm(target) - norm(u)) < 0.05 && norm(step) < 0.5;
    best = norm(target) < FARTHEST ? { u: settled ? u : target, margin, planes, converged: settled } : undefined;
    const pull = (at: Vector[]): Vector =>
      vectorOf(u.length, (axis) =>
        planes.reduce((sum, { mode, steepness }, k) => sum + (multipliers[k] * at[mode][axis]) / steepness, 0),
      );
    last = { u, pull, gradients };
    if (norm(u) > FARTHEST) break;
    site = await descend(search, site, step, planes, 1.5 * Math.max(...multipliers, norm(u)) + 0.1);
  }
  return best;
}
