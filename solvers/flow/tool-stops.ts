// Tools do not touch each other, so a holder would fall for ever once the flange has slid out from under it.
// Instead, a force-driven tool that has clamped the sheet against another comes to rest on that one.
import { dot, norm, scale, subtract, unit, type Vec3 } from '../../src/mesh/triangle-mesh.js';
import type { Equations } from './equations.js';
import { DOFS, translationOf } from './kernel.js';
import type { Pair } from './pair.js';

/** As shares of the sheet's thickness: how far past clamping the stop lies, and how far the tool's force presses it. */
const CLEARANCE = 0.5;
const YIELD = 0.1;
/** A tool clamps where its normal is within this cosine of its force. */
const SQUARE_ON = 0.9;

interface Stop {
  /** The tool that it rests on. */
  anvil: number;
  direction: Vec3;
  /** Of the travel along the direction, relative to the anvil. */
  limit: number;
}

function clamps(pair: Pair, other: Pair, direction: Vec3): boolean {
  if (other.settings.tool === pair.settings.tool || other.settings.part !== pair.settings.part) return false;
  const opposed = other.column('pressure');
  return pair
    .column('pressure')
    .some(
      (pressure, k) =>
        pressure > 0 &&
        opposed[k] > 0 &&
        dot(pair.normal(k), direction) > SQUARE_ON &&
        dot(other.normal(k), direction) < -SQUARE_ON,
    );
}

export class ToolStops {
  /** By tool. */
  readonly stops = new Map<number, Stop>();

  constructor(private readonly equations: Equations) {}

  /** Looks for new stops, after a commit. */
  find(): void {
    const { pairs, scales } = this.equations;
    for (const pair of pairs) {
      const { tool } = pair.settings;
      if (this.stops.has(tool) || norm(this.forceOn(tool)) === 0) continue;
      const direction = unit(this.forceOn(tool));
      const anvil = pairs.find((other) => clamps(pair, other, direction))?.settings.tool;
      if (anvil === undefined) continue;
      const limit = this.travelOf(tool, { anvil, direction }, 0) + CLEARANCE * scales.thickness;
      this.stops.set(tool, { anvil, direction, limit });
    }
  }

  /** The share of the tool's force that its stop carries at that time into the step. */
  shareCarried(tool: number, time = this.equations.duration): number {
    const { pairs, scales } = this.equations;
    const stop = this.stops.get(tool);
    if (!stop || !pairs.some(({ settings }) => settings.tool === stop.anvil)) return 0;
    return Math.max(this.travelOf(tool, stop, time) - stop.limit, 0) / (YIELD * scales.thickness);
  }

  /** Adds to the external forces, and to the matrix if asked. */
  evaluate(linearises: boolean): void {
    const { externalForces, nodeCount, matrix, duration, scales } = this.equations;
    for (const [tool, { direction }] of this.stops) {
      const load = Math.max(dot(this.forceOn(tool), direction), 0);
      const share = this.shareCarried(tool);
      scale(direction, share * load).forEach(
        (force, axis) => (externalForces[DOFS * (nodeCount + tool) + axis] -= force),
      );
      if (linearises && share > 0)
        matrix.addSpring(nodeCount + tool, direction, (duration * load) / (YIELD * scales.thickness));
    }
  }

  private forceOn(tool: number): Vec3 {
    return translationOf(this.equations.applied, this.equations.nodeCount + tool);
  }

  /** At that time into the step. */
  private travelOf(tool: number, { anvil, direction }: Omit<Stop, 'limit'>, time: number): number {
    const { positions, velocities, nodeCount } = this.equations;
    const along = (values: Float64Array): number =>
      dot(subtract(translationOf(values, nodeCount + tool), translationOf(values, nodeCount + anvil)), direction);
    return along(positions) + time * along(velocities);
  }
}
