// How the limit state bends away from its tangent plane at a design point, by second differences. Each principal
// curvature k multiplies the plane's probability by (1 + k phi(beta) / Phi(-beta))^(-1/2).
import { addScaled, dot, norm, productOf, scaled, vectorOf, type Vector } from '../../../../src/maths/dense.js';
import { normalHazard } from '../../../../src/maths/standard-normal.js';
import type { ModelLimitState } from '../limit-state.js';
import type { NearestPoint } from './nearest-point.js';

/** Most of a region's probability lies within this distance of its design point, so a noisy model is measured over it. */
const REACH = 1.5;
const LOCAL_STEP = 0.02;
/** Above this, the mixed differences would take too many evaluations. */
const MOST_MIXED = { formulas: 150, model: 10 };

/** The columns of the reflection that takes the first axis to the normal, without that first one. */
function tangentsOf(normal: Vector): Vector[] {
  const mirror = normal.with(0, normal[0] + (normal[0] < 0 ? -1 : 1));
  const reflected = (k: number): Vector =>
    vectorOf(normal.length, (axis) => Number(axis === k) - (2 * mirror[k] * mirror[axis]) / dot(mirror, mirror));
  return Array.from({ length: normal.length - 1 }, (_, k) => reflected(k + 1));
}

/** Hohenbichler's factor on the probability, for one curvature. It is not a number where the point is no minimum. */
export function curvatureFactor(beta: number, curvature: number): number {
  return (1 + normalHazard(beta) * curvature) ** -0.5;
}

/** Of a design point with one plane. Its methods give nothing where the budget or a failed evaluation forbids. */
export class LocalSurface {
  readonly beta: number;
  private readonly tangents: Vector[];
  private readonly measured = new Map<string, number>();

  constructor(
    private readonly state: ModelLimitState,
    private readonly point: NearestPoint,
    private readonly sign: number,
  ) {
    this.beta = norm(point.u);
    this.tangents = tangentsOf(point.planes[0].normal);
  }

  /** The factor on the plane's probability, from a parabola through a distant point on each side of each tangent. */
  async wideFactor(): Promise<number | undefined> {
    const found = await this.curvaturesAlong(this.tangents, REACH);
    const factor = (curvature: number): number => Math.min(curvatureFactor(this.beta, curvature) || Infinity, 10);
    return found && productOf(found.map(([ahead, behind]) => (factor(ahead) + factor(behind)) / 2));
  }

  /** Whether the mode still fails some way beyond the design point, as the plane says. */
  async isDeep(): Promise<boolean> {
    const { u, planes } = this.point;
    if (this.state.remaining === 0) return true;
    const [{ modes }] = await this.state.evaluate([addScaled(u, 2 / Math.max(this.beta, 1.5), planes[0].normal)]);
    return !modes || this.sign * modes[planes[0].mode] <= 0;
  }

  /** The principal curvatures, rising. */
  async curvatures(costly: boolean): Promise<number[] | undefined> {
    const { tangents } = this;
    const mixed = tangents.length <= (costly ? MOST_MIXED.model : MOST_MIXED.formulas);
    const pairs = mixed ? tangents.flatMap((_, i) => tangents.slice(0, i).map((__, j) => [i, j])) : [];
    const diagonals = pairs.map(([i, j]) => scaled(addScaled(tangents[i], 1, tangents[j]), Math.SQRT1_2));
    const found = await this.curvaturesAlong([...tangents, ...diagonals], costly ? REACH : LOCAL_STEP);
    const even = found?.map(([ahead, behind]) => (ahead + behind) / 2);
    if (!even || pairs.length === 0) return even?.sort((a, b) => a - b);
    const { EigenvalueDecomposition, Matrix } = await import('ml-matrix');
    const hessian = Matrix.diag(even.slice(0, tangents.length));
    pairs.forEach(([i, j], k) => {
      const entry = even[tangents.length + k] - (even[i] + even[j]) / 2;
      hessian.set(i, j, entry).set(j, i, entry);
    });
    return new EigenvalueDecomposition(hessian, { assumeSymmetric: true }).realEigenvalues.sort((a, b) => a - b);
  }

  private async curvaturesAlong(directions: Vector[], step: number): Promise<number[][] | undefined> {
    const { u, margin, planes } = this.point;
    const [{ mode, gradientNorm }] = planes;
    const sides = directions.map((direction) => [step, -step].map((length) => addScaled(u, length, direction)));
    const missing = sides.flat().filter((each) => !this.measured.has(each.join()));
    if (missing.length > this.state.remaining) return undefined;
    for (const trial of await this.state.evaluate(missing))
      this.measured.set(trial.u.join(), trial.modes?.[mode] ?? NaN);
    const found = sides.map((pair) =>
      pair.map((each) => (2 * (this.sign * this.measured.get(each.join())! - margin)) / gradientNorm / step ** 2),
    );
    return found.flat().some(Number.isNaN) ? undefined : found;
  }
}
