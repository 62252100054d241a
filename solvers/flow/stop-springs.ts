// Holds force-driven tools to their stops (../contact/tool-stops.ts), by springs that grow with the tools' forces.
import { add, dot, type Vec3 } from '../../src/mesh/triangle-mesh.js';
import type { Stage } from '../../src/model/model.js';
import type { ToolStop } from '../../src/model/sheet-state.js';
import { OPPOSITE, ToolStops, travelTowards, type Pinch } from '../contact/tool-stops.js';
import { DOFS } from './kernel.js';
import type { Pair } from './pair.js';
import type { Scales } from './scales.js';
import type { NodalMatrix } from './tangent-matrix.js';

/** As shares of the sheet's thickness: how far past the pinch the stop lies, and how far the tool's force presses it. */
const CLEARANCE = 0.5;
const YIELD = 0.1;

/** What the springs read of the equations, and add to. */
type Equations = Record<'positions' | 'velocities' | 'applied' | 'externalForces', Float64Array> & {
  nodeCount: number;
  duration: number;
  scales: Scales;
  stage: Stage;
  pairs: Pair[];
};

function pinchOf(first: Pair, second: Pair, gap: number): Pinch | undefined {
  const [pressures, opposed] = [first, second].map((pair) => pair.column('pressure'));
  let normal: Vec3 | undefined;
  for (let k = 0; k < pressures.length; k++) {
    if (!(pressures[k] > 0 && opposed[k] > 0 && dot(first.normal(k), second.normal(k)) < OPPOSITE)) continue;
    normal = normal ? add(normal, first.normal(k)) : first.normal(k);
  }
  return normal && { normal, gap };
}

export class StopSprings {
  readonly stops: ToolStops;

  constructor(
    private readonly equations: Equations,
    earlier?: readonly ToolStop[],
  ) {
    this.stops = new ToolStops(this.readerOf(equations.positions), earlier);
  }

  /** Looks for new stops, after a commit. */
  find(): void {
    const { stage, pairs, scales } = this.equations;
    const lacksStop = (tool: number, axis: number): boolean =>
      !this.stops.all.some((stop) => stop.tool === tool && stop.axis === axis);
    if (
      !stage.toolDrives.some((drives, tool) =>
        drives.some(({ type }, axis) => type === 'force' && lacksStop(tool, axis)),
      )
    )
      return;
    this.stops.survey(stage, (first, second) => pinchOf(pairs[first], pairs[second], CLEARANCE * scales.thickness));
  }

  /** The share of the tool's force that the stop carries at that time into the step. */
  shareCarried(stop: ToolStop, time = this.equations.duration): number {
    const { pairs, scales, positions, velocities } = this.equations;
    if (!pairs.some(({ settings }) => settings.tool === stop.support)) return 0;
    const [travel, speed] = [positions, velocities].map((values) => travelTowards(stop, this.readerOf(values)));
    return Math.max(travel + time * speed - stop.limit, 0) / (YIELD * scales.thickness);
  }

  carries(tool: number): boolean {
    return this.stops.all.some((stop) => stop.tool === tool && this.shareCarried(stop) > 0);
  }

  /** Adds to the external forces. */
  evaluate(): void {
    const { externalForces, nodeCount } = this.equations;
    for (const stop of this.stops.all) {
      const { tool, axis, direction } = stop;
      externalForces[DOFS * (nodeCount + tool) + axis] -= direction * this.shareCarried(stop) * this.loadOn(stop);
    }
  }

  addStiffness(matrix: NodalMatrix): void {
    const { nodeCount, duration, scales } = this.equations;
    for (const stop of this.stops.all.filter((each) => this.shareCarried(each) > 0))
      matrix.addSpring(
        nodeCount + stop.tool,
        [Number(stop.axis === 0), Number(stop.axis === 1), Number(stop.axis === 2)],
        (duration * this.loadOn(stop)) / (YIELD * scales.thickness),
      );
  }

  private loadOn({ tool, axis, direction }: ToolStop): number {
    return Math.max(direction * this.readerOf(this.equations.applied)(tool, axis), 0);
  }

  private readerOf(values: Float64Array): (tool: number, axis: number) => number {
    return (tool, axis) => values[DOFS * (this.equations.nodeCount + tool) + axis];
  }
}
