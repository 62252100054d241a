import { scaled, type Vector } from '../../../../src/maths/dense.js';
import { GradientService } from '../../gradients/gradient-service.js';
import { gradientCost, type GradientSetup } from '../../gradients/settings.js';
import type { Probe } from '../../space.js';
import type { ModelLimitState } from '../limit-state.js';

/** An evaluated point whose gradients can be had. */
export interface MarginPoint {
  u: Vector;
  /** Each mode's margin. */
  modes: Vector;
  /** Of each mode. Nothing where the budget or failed evaluations forbid. Asking again costs nothing. */
  gradients(): Promise<Vector[] | undefined>;
}

/** The modes' margins and gradients in standard normal coordinates. */
export class MarginGradients {
  /** Set once the budget has refused something. */
  exhausted = false;
  /** -1 turns the search round: from a median part that fails, towards the good ones. */
  sign = 1;
  private readonly service: GradientService;

  constructor(
    readonly state: ModelLimitState,
    private readonly setup: GradientSetup,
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
    let gradients: Promise<Vector[] | undefined> | undefined;
    return {
      u,
      get modes() {
        return signed(margins);
      },
      gradients: async () => (await (gradients ??= this.gradientsAt(probe)))?.map(signed),
    };
  }

  private async gradientsAt(probe: Probe): Promise<Vector[] | undefined> {
    if (!this.affords(gradientCost(this.setup, this.state.dimension))) return undefined;
    const [found] = await this.service.gradients([probe]);
    return found && this.state.columns.modes.map((name) => Float64Array.from(found.get(name)!));
  }
}
