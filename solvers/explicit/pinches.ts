// Tools do not feel each other. But where two pinch the sheet, its nodes tell how far apart they are.
import type { Stage } from '../../src/model/model.js';
import { OPPOSITE, type Pinch } from '../contact/tool-stops.js';
import type { ContactPairs } from './contact-pairs.js';
import type { TableOf } from './explicit-kernel.js';
import type { Simulation } from './simulation.js';

const FIELDS = ['squeeze', 'gap', 'nx', 'ny', 'nz'] as const;

/** A sheet squeezed between two tools, neither of which can give way. */
export interface Squeeze {
  tools: [number, number];
  /** The most that the sheet exceeded the gap by, as a share of its thickness. */
  share: number;
}

export class Pinches {
  readonly squeezes = new Map<string, Squeeze>();
  private readonly pinch: TableOf<'Pinch'>;

  constructor(
    private readonly simulation: Simulation,
    private readonly stage: Stage,
    private readonly contact: ContactPairs,
  ) {
    this.pinch = simulation.kernel.table('Pinch');
  }

  /** Gives a force-driven tool the other one as its stop, and notes how hard any others squeeze. */
  survey(): void {
    const { tools } = this.simulation;
    for (const { tools: pair, pinch } of tools.stops.survey(this.stage, (a, b) => this.pinchOf(a, b))) {
      if (pinch.share > (this.squeezes.get(`${pair}`)?.share ?? 0))
        this.squeezes.set(`${pair}`, { tools: pair, share: pinch.share });
    }
    tools.enforceStops();
  }

  private pinchOf(first: number, second: number): (Pinch & { share: number }) | undefined {
    const { kernel, table } = this.simulation;
    kernel.exports.findPinch(
      this.contact.addressOf(first),
      this.contact.addressOf(second),
      table.address,
      OPPOSITE,
      this.pinch.address,
    );
    const [share, gap, x, y, z] = FIELDS.map((field) => this.pinch.get(0, field));
    return share === 0 ? undefined : { share, gap, normal: [x, y, z] };
  }
}
