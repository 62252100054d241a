// The design point of a cut set: minimize |u|^2 / 2 where all its modes fail, by sequential quadratic programming. The
// first step is that of Hasofer and Lind, and Rackwitz and Fiessler. BFGS updates then learn the curvature, and a merit
// function safeguards every step. It finds a local minimum only. Where there is a guide, its slopes lead the search
// near to the point, so that differences are taken only there.
import { addScaled, dot, norm, scaled, vectorOf, type Vector } from '../../../../src/maths/dense.js';
import type { MarginGradients, MarginPoint } from './margin-gradients.js';

/** A mode's tangent plane: it fails where `normal . u >= distance`. */
export interface Plane {
  mode: number;
  normal: Vector;
  distance: number;
  /** The size of the margin's gradient. */
  gradientNorm: number;
}

export interface NearestPoint {
  u: Vector;
  /** At the last point evaluated, which is `u` if the search converged. */
  margin: number;
  planes: Plane[];
  converged: boolean;
}

interface Search {
  margins: MarginGradients;
  /** Whether the margins may be noisy. */
  costly: boolean;
  /** Ends a search that is heading for a point found before. */
  known?(u: Vector): boolean;
}

/** As its product with a vector. */
type InverseHessian = (v: Vector) => Vector;

/** Distances in standard deviations: from the limit state, and of the next step. */
const TOLERANCE = { formulas: { off: 1e-5, step: 1e-3 }, model: { off: 0.02, step: 0.15 } };
const MOST = { formulas: { steps: 100, halvings: 12 }, model: { steps: 12, halvings: 3 } };
const LONGEST_STEP = 4;
/** The guide leads for this many steps at most, and until its next would be this short. */
const APPROACH = { steps: 4, near: 0.5 };
/** The normal density underflows soon after. */
const FARTHEST = 30;

export function planesAt(point: MarginPoint, gradients: Vector[], set: readonly number[]): Plane[] {
  return set.map((mode) => {
    const gradientNorm = norm(gradients[mode]);
    const normal = scaled(gradients[mode], -1 / gradientNorm);
    return { mode, normal, gradientNorm, distance: dot(normal, point.u) + point.modes[mode] / gradientNorm };
  });
}

/** Minimises the quadratic model beyond the planes, by Hildreth's ascent on their multipliers. */
export function stepBeyond(
  u: Vector,
  planes: Plane[],
  inverseHessian: InverseHessian,
): { step: Vector; multipliers: number[] } {
  const directions = planes.map(({ normal }) => inverseHessian(normal));
  const multipliers = planes.map(() => 0);
  let step = scaled(inverseHessian(u), -1);
  for (let sweep = 0; sweep < (planes.length > 1 ? 500 : 1); sweep++) {
    planes.forEach(({ normal, distance }, k) => {
      const short = distance - dot(normal, u) - dot(normal, step);
      const change = Math.max(short / dot(normal, directions[k]), -multipliers[k]);
      multipliers[k] += change;
      step = addScaled(step, change, directions[k]);
    });
  }
  return { step, multipliers };
}

/** The BFGS update for a step `s` that changed the gradient by `y`. It skips a curvature too small or large to trust. */
function updated(inverse: InverseHessian, s: Vector, y: Vector): InverseHessian {
  const product = dot(s, y);
  if (!(product > 0.1 * dot(s, s) && product > 0.05 * norm(s) * norm(y))) return inverse;
  return (v) => {
    const share = dot(s, v) / product;
    const inner = inverse(addScaled(v, -share, y));
    return addScaled(inner, share - dot(y, inner) / product, s);
  };
}

async function descend(
  search: Search,
  point: MarginPoint,
  step: Vector,
  planes: Plane[],
  penalty: number,
): Promise<MarginPoint | undefined> {
  const merit = ({ u, modes }: MarginPoint): number =>
    planes.reduce(
      (sum, { mode, gradientNorm }) => sum + (penalty * Math.max(modes[mode], 0)) / gradientNorm,
      dot(u, u) / 2,
    );
  const { halvings } = search.costly ? MOST.model : MOST.formulas;
  for (let halving = 0, length = Math.min(1, LONGEST_STEP / norm(step)); halving <= halvings; halving++, length /= 2) {
    const next = await search.margins.at(addScaled(point.u, length, step));
    if (next && merit(next) < merit(point)) return next;
  }
  return undefined;
}

const penaltyFor = (u: Vector, multipliers: number[]): number => 1.5 * Math.max(...multipliers, norm(u)) + 0.1;

/** Steps along the guide's slopes, each judged by the model's own margins. */
async function approach(search: Search, start: MarginPoint, set: readonly number[]): Promise<MarginPoint> {
  let point = start;
  for (let steps = 0; steps < APPROACH.steps; steps++) {
    const gradients = await point.roughGradients();
    if (!gradients || set.some((mode) => !(norm(gradients[mode]) > 0))) break;
    const planes = planesAt(point, gradients, set);
    const { step, multipliers } = stepBeyond(point.u, planes, (v) => v);
    if (norm(step) < APPROACH.near) break;
    const next = await descend(search, point, step, planes, penaltyFor(point.u, multipliers));
    if (!next) break;
    point = next;
  }
  return point;
}

/** Gives nothing where there is no slope to follow, or where the search runs into a known point. */
export async function nearestPoint(
  search: Search,
  start: MarginPoint,
  set: readonly number[],
): Promise<NearestPoint | undefined> {
  const [tolerance, most] = search.costly ? [TOLERANCE.model, MOST.model] : [TOLERANCE.formulas, MOST.formulas];
  let inverseHessian = (v: Vector): Vector => v;
  let last: { u: Vector; weighted(gradients: Vector[]): Vector; gradients: Vector[] } | undefined;
  let best: NearestPoint | undefined;
  for (
    let point: MarginPoint | undefined = await approach(search, start, set), steps = 0;
    point && steps < most.steps;
    steps++
  ) {
    const { u, modes }: MarginPoint = point;
    const gradients = await point.gradients();
    if (!gradients || set.some((mode) => !(norm(gradients[mode]) > 0))) break;
    const planes = planesAt(point, gradients, set);
    // Noisy gradients would spoil the Hessian over short steps.
    if (last && norm(addScaled(u, -1, last.u)) > 2 * tolerance.step) {
      const s = addScaled(u, -1, last.u);
      const y = addScaled(addScaled(s, 1, last.weighted(gradients)), -1, last.weighted(last.gradients));
      inverseHessian = updated(inverseHessian, s, y);
    }
    const { step, multipliers } = stepBeyond(u, planes, inverseHessian);
    const off = Math.abs(Math.max(...planes.map(({ mode, gradientNorm }) => modes[mode] / gradientNorm)));
    const margin = Math.max(...set.map((mode) => modes[mode]));
    if (off < tolerance.off && norm(step) < tolerance.step) return { u, margin, planes, converged: true };
    const target = addScaled(u, 1, step);
    if (search.known?.(target) && norm(step) < 1) return undefined;
    // Noise or a kink can stop the descent on the limit state, a little aside of the true point.
    const settled =
      off < Math.max(2 * tolerance.off, 1e-3) && Math.abs(norm(target) - norm(u)) < 0.05 && norm(step) < 0.5;
    best = norm(target) < FARTHEST ? { u: settled ? u : target, margin, planes, converged: settled } : undefined;
    const weighted = (at: Vector[]): Vector =>
      vectorOf(u.length, (axis) =>
        planes.reduce((sum, { mode, gradientNorm }, k) => sum + (multipliers[k] * at[mode][axis]) / gradientNorm, 0),
      );
    last = { u, weighted, gradients };
    if (norm(u) > FARTHEST) break;
    point = await descend(search, point, step, planes, penaltyFor(u, multipliers));
  }
  return best;
}
