import { addScaled, norm, scaled, squaredDistance, type Vector } from '../../../../src/maths/dense.js';
import { GradientService } from '../../gradients/gradient-service.js';
import { gradientCost, type GradientSetup } from '../../gradients/settings.js';
import type { Probe } from '../../space.js';
import type { Guide } from '../guide.js';
import type { ModelLimitState } from '../limit-state.js';

/** An evaluated point whose gradients can be had. */
export interface MarginPoint {
  u: Vector;
  /** Each mode's margin. */
  modes: Vector;
  /** Of each mode. Nothing where the budget or failed evaluations forbid. Asking again costs nothing. */
  gradients(): Promise<Vector[] | undefined>;
  /** The guide's alone, where those would take differences. They are good for a step, but not for an answer. */
  roughGradients(): Promise<Vector[] | undefined>;
}

/** In standard deviations: within this of a point with differences, the guide's gradients are corrected by them. */
const CORRECTION_REACH = 1;
/** A guide that is off by more than this share of a gradient is given up. */
const MOST_CORRECTION = 0.5;

/** The modes' margins and gradients in standard normal coordinates. */
export class MarginGradients {
  /** Set once the budget has refused something. */
  exhausted = false;
  /** -1 turns the search round: from a median part that fails, towards the good ones. */
  sign = 1;
  private readonly service: GradientService;
  /** What differences added to the guide's gradients, for each mode. */
  private readonly corrections: { u: Vector; gaps: Vector[] }[] = [];

  constructor(
    readonly state: ModelLimitState,
    private readonly setup: GradientSetup,
    private guide?: Guide,
  ) {
    this.service = new GradientService(state.evaluator, setup, state.space);
  }

  affords(count: number): boolean {
    this.exhausted ||= count > this.state.remaining;
    return count <= this.state.remaining;
  }

  /** Nothing where the evaluation fails or the budget has ended. */
  async at(u: Vector): Promise<MarginPoint | undefined> {
    if (!this.affords(1)) return undefined;
    const [probe] = await this.service.probe([[...u]]);
    if (probe.failure !== undefined) return undefined;
    const margins = Float64Array.from(this.state.columns.modes, (name) => probe.values.get(name)!);
    const signed = (vector: Vector): Vector => scaled(vector, this.sign);
    let guided: Promise<Vector[] | undefined> | undefined;
    let gradients: Promise<Vector[] | undefined> | undefined;
    const guidedOnce = (): Promise<Vector[] | undefined> => (guided ??= this.guidedAt(u));
    return {
      u,
      get modes() {
        return signed(margins);
      },
      gradients: async () => (await (gradients ??= this.gradientsAt(u, probe, guidedOnce)))?.map(signed),
      roughGradients: async () => (this.correctionAt(u) ? undefined : (await guidedOnce())?.map(signed)),
    };
  }

  private correctionAt(u: Vector): Vector[] | undefined {
    return this.corrections.findLast((each) => squaredDistance(each.u, u) < CORRECTION_REACH ** 2)?.gaps;
  }

  /** A guide that has failed once is not asked again. */
  private async guidedAt(u: Vector): Promise<Vector[] | undefined> {
    const [found] = this.guide && this.affords(1) ? await this.guide([u], this.state) : [];
    if (!found) this.guide = undefined;
    return found?.gradients;
  }

  private async gradientsAt(u: Vector, probe: Probe, guided: MarginPoint['gradients']): Promise<Vector[] | undefined> {
    const [rough, gaps] = [await guided(), this.correctionAt(u)];
    if (rough && gaps) return rough.map((gradient, mode) => addScaled(gradient, 1, gaps[mode]));
    if (!this.affords(gradientCost(this.setup, this.state.dimension))) return undefined;
    const [found] = await this.service.gradients([probe]);
    const own = found && this.state.columns.modes.map((name) => Float64Array.from(found.get(name)!));
    if (own && rough) {
      const measured = own.map((gradient, mode) => addScaled(gradient, -1, rough[mode]));
      if (measured.every((gap, mode) => norm(gap) <= MOST_CORRECTION * norm(own[mode])))
        this.corrections.push({ u, gaps: measured });
      else this.guide = undefined;
    }
    return own;
  }
}
