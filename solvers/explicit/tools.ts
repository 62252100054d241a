import type { Structs } from '#kernels/explicit';
import type { Vec3 } from '../../src/mesh/triangle-mesh.js';
import { peakOf } from '../../src/model/curve.js';
import type { Stage, Tool } from '../../src/model/model.js';
import type { PressState } from '../../src/model/sheet-state.js';
import { ToolStops, travelTowards } from '../contact/tool-stops.js';
import { writeToolSurface } from '../contact/tool-surface.js';
import { AXES, type Kernel, type TableOf } from './explicit-kernel.js';
import type { KernelSheet } from './kernel-sheet.js';
import type { LoadTable } from './load-table.js';

/** A force-driven tool closes its gap to the sheet with this time constant, as a share of the stage. */
const CLOSING_TIME = 0.01;

interface PushedTool {
  tool: number;
  peakForce: number;
  hasTouched: boolean;
}

/** What a tool's contact pairs last reported. */
export interface ToolContact {
  /** Of the springs that are closed. */
  stiffness: number;
  /** Of all springs, were they closed. */
  fullStiffness: number;
  /** Infinite if no node is in front of the tool. */
  gap: number;
}

/** The rigid tools in the kernel. */
export class Tools {
  readonly axes: TableOf<'ToolAxis'>;
  readonly stops: ToolStops;
  private readonly surfaces = new Map<number, number>();
  private pushed: PushedTool[] = [];
  private closingTime = 0;
  private travelsFrom: (time: number) => number[] = () => [];

  constructor(
    private readonly kernel: Kernel,
    private readonly tools: Tool[],
    private readonly sheet: KernelSheet,
    press?: PressState,
  ) {
    this.axes = kernel.table('ToolAxis', 3 * tools.length);
    const displacementOf = (tool: number, axis: number): number => this.axes.get(3 * tool + axis, 'displacement');
    this.stops = new ToolStops(displacementOf, press?.stops);
    press?.tools.forEach(({ displacement, velocity }, tool) => {
      for (const axis of AXES)
        this.axes.set(3 * tool + axis, { displacement: displacement[axis], velocity: velocity[axis] });
    });
    // A stop is hard here, and would throw back a tool that Flow's spring has let past it.
    for (const stop of this.stops.all) stop.limit = Math.max(stop.limit, travelTowards(stop, displacementOf));
    this.enforceStops();
  }

  surfaceOf(tool: number): number {
    if (!this.surfaces.has(tool)) {
      const { coordinates, triangles } = this.tools[tool];
      const centred = coordinates.map((value, k) => value - this.sheet.nodes.origin[k % 3]);
      const skin = Math.max(...this.sheet.mesh.parts.map((part) => part.material.thickness));
      this.surfaces.set(tool, writeToolSurface(this.kernel, { coordinates: centred, triangles }, skin));
    }
    return this.surfaces.get(tool) as number;
  }

  read(field: Structs['ToolAxis']): Vec3[] {
    const along = (tool: number, axis: number): number => this.axes.get(3 * tool + axis, field);
    return this.tools.map((_, tool) => [along(tool, 0), along(tool, 1), along(tool, 2)]);
  }

  /** A force-driven tool weighs as much as the sheet: enough to be stable on all its springs, and no more. */
  drive(stage: Stage, loadTable: LoadTable): void {
    const velocities = this.read('velocity');
    this.closingTime = CLOSING_TIME * (stage.end - stage.start);
    this.travelsFrom = (time) =>
      stage.toolDrives
        .flat()
        .map((drive) => (drive.type === 'velocity' ? loadTable.historyOf(drive.load).integralFrom(time) : 0));
    this.pushed = [];
    stage.toolDrives.forEach((drives, tool) => {
      drives.forEach((drive, axis) => {
        const loads = drive.type === 'force' ? drive.loads : drive.type === 'velocity' ? [drive.load] : [];
        this.axes.set(3 * tool + axis, {
          forceDriven: Number(drive.type === 'force'),
          signal: loadTable.sumOf(loads, drive.type === 'force' ? 'force' : 'velocity'),
          mass: this.sheet.mass,
          damperVelocity: velocities[tool][axis],
          speedLimit: 0,
        });
      });
      const forces = drives.flatMap((drive) => (drive.type === 'force' ? drive.loads : []));
      const peakForce = forces.reduce((sum, load) => sum + Math.abs(peakOf([loadTable.historyOf(load)], stage)), 0);
      if (forces.length > 0) this.pushed.push({ tool, peakForce, hasTouched: false });
    });
  }

  /** Whatever the action does to them, the tools end where their velocities take them from `time` to the stage's end. */
  coastThrough<Result>(time: number, action: () => Result): Result {
    const places = this.read('displacement').flat();
    const result = action();
    this.travelsFrom(time).forEach((travel, axis) => this.axes.set(axis, { displacement: places[axis] + travel }));
    return result;
  }

  /** Passes `stops` on to the kernel. */
  enforceStops(): void {
    for (const { tool, support, axis, direction, limit } of this.stops.all) {
      const stop = this.axes.addressOf(3 * support + axis);
      this.axes.set(3 * tool + axis, { stop, stopDirection: direction, stopLimit: limit });
    }
  }

  /** Tunes each force-driven tool's damper to its springs, and lets it land no harder than its force presses. */
  guide(contactOf: (tool: number) => ToolContact): void {
    for (const pushed of this.pushed) {
      const { stiffness, fullStiffness, gap } = contactOf(pushed.tool);
      const mass = this.axes.get(3 * pushed.tool, 'mass');
      pushed.hasTouched ||= stiffness > 0;
      const landingSpeed = pushed.peakForce / Math.sqrt(fullStiffness * mass);
      const approachSpeed = Number.isFinite(gap) ? landingSpeed + Math.max(gap, 0) / this.closingTime : 0;
      const speedLimit = pushed.hasTouched ? Infinity : approachSpeed;
      const damperRate = Math.sqrt(stiffness / mass) / 2;
      for (const axis of AXES) this.axes.set(3 * pushed.tool + axis, { speedLimit, damperRate });
    }
  }
}
