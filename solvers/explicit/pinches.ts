// Tools do not feel each other. But where two pinch the sheet, its nodes tell how far apart they are.
import type { Stage } from '../../src/model/model.js';
import type { ContactPairs } from './contact-pairs.js';
import type { TableOf } from './explicit-kernel.js';
import type { Simulation } from './simulation.js';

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
    const { pairs } = this.stage.contact;
    pairs.forEach((first, i) => {
      pairs.slice(0, i).forEach((second, j) => {
        if (first.part === second.part && first.tool !== second.tool) this.surveyPairs(i, j);
      });
    });
  }

  private surveyPairs(first: number, second: number): void {
    const { kernel, table, tools } = this.simulation;
    kernel.exports.findPinch(
      this.contact.addressOf(first),
      this.contact.addressOf(second),
      table.address,
      this.pinch.address,
    );
    const [share, gap, ...normal] = (['squeeze', 'gap', 'nx', 'ny', 'nz'] as const).map((field) =>
      this.pinch.get(0, field),
    );
    if (share === 0) return;
    const sizes = normal.map(Math.abs);
    const axis = sizes.indexOf(Math.max(...sizes));
    const [a, b] = [first, second].map((pair) => this.stage.contact.pairs[pair].tool);
    const givesWay = (tool: number): boolean => this.stage.toolDrives[tool][axis].type === 'force';
    if (givesWay(a)) tools.setStop(a, b, axis, Math.sign(normal[axis]), gap);
    else if (givesWay(b)) tools.setStop(b, a, axis, -Math.sign(normal[axis]), gap);
    else if (share > (this.squeezes.get(`${a} ${b}`)?.share ?? 0))
      this.squeezes.set(`${a} ${b}`, { tools: [b, a], share });
  }
}
