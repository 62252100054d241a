import { add, dot, scale, subtract, type Vec3 } from '../../src/mesh/triangle-mesh.js';
import { durationOf, type Span } from '../../src/model/curve.js';

/** The force is a straight line fitted over this share of the stage. Unlike a mean, the line does not lag. */
const FIT_SPAN = 0.04;

interface Window {
  middle: number;
  duration: number;
  /** The mean force on each tool. */
  forces: Vec3[];
}

/** The tools' forces over one stage, without the chatter of explicit integration. */
export class ToolForces {
  private readonly windows: Window[] = [];
  private readonly span: number;
  private time: number;

  constructor(
    private readonly stage: Span,
    private impulses: Vec3[],
  ) {
    this.time = stage.start;
    this.span = FIT_SPAN * durationOf(stage);
  }

  record(time: number, impulses: Vec3[]): void {
    const duration = time - this.time;
    if (duration <= 0) return;
    const forces = impulses.map((impulse, tool) => scale(subtract(impulse, this.impulses[tool]), 1 / duration));
    this.windows.push({ middle: time - duration / 2, duration, forces });
    this.time = time;
    this.impulses = impulses;
  }

  /** From the windows recorded so far around that time. */
  at(time: number, tool: number): Vec3 {
    if (this.windows.length === 0) return [0, 0, 0];
    const centre = Math.max(Math.min(time, this.time - this.span / 2), this.stage.start + this.span / 2);
    const distance = (window: Window, to: number): number => Math.abs(window.middle - to) - window.duration / 2;
    const nearest = this.windows.reduce((a, b) => (distance(b, time) < distance(a, time) ? b : a));
    // A tool that has left the sheet feels nothing, whatever it felt just before.
    if (nearest.forces[tool].every((component) => component === 0)) return [0, 0, 0];
    const near = this.windows.filter((window) => window === nearest || distance(window, centre) < this.span / 2);
    const total = near.reduce((sum, window) => sum + window.duration, 0);
    const meanTime = near.reduce((sum, window) => sum + window.duration * window.middle, 0) / total;
    const spread = near.reduce((sum, window) => sum + window.duration * (window.middle - meanTime) ** 2, 0);
    const weighted = (weightOf: (window: Window) => number): Vec3 =>
      near.reduce<Vec3>(
        (sum, window) => add(sum, scale(window.forces[tool], window.duration * weightOf(window))),
        [0, 0, 0],
      );
    const mean = weighted(() => 1 / total);
    if (near.length < 3) return mean;
    const fitted = add(
      mean,
      weighted((window) => ((window.middle - meanTime) * (time - meanTime)) / spread),
    );
    // A tool cannot pull, though the line through a sudden change may cross zero.
    return dot(fitted, mean) > 0 ? fitted : nearest.forces[tool];
  }
}
