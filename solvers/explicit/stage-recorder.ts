import type { Patch } from '../../src/mesh/patch.js';
import { durationOf } from '../../src/model/curve.js';
import type { Stage } from '../../src/model/model.js';
import type { EnergyBalance, Frame, HistoryPoint, ToolState } from '../../src/results/result.js';
import type { SolveOptions } from '../common/solver.js';
import type { ContactPairs } from './contact-pairs.js';
import type { FrameReader } from './frames.js';
import type { Simulation } from './simulation.js';
import { ToolForces } from './tool-forces.js';

const HISTORY_POINTS = 200;

/** Keeps one stage's history, and hands out its frames. */
export class StageRecorder {
  private readonly stage: Stage;
  private readonly forces: ToolForces;
  private readonly points: HistoryPoint[] = [];
  private readonly pointCount: number;
  private nextPoint = 1;
  private nextFrame = 1;

  constructor(
    private readonly simulation: Simulation,
    private readonly index: number,
    private readonly options: SolveOptions,
    private readonly frames: FrameReader,
    private readonly contact: ContactPairs,
  ) {
    this.stage = simulation.model.stages[index];
    this.pointCount = HISTORY_POINTS * ((this.stage.end - this.stage.start) / durationOf(this.stage));
    this.forces = new ToolForces(this.stage, simulation.tools.read('impulse'));
  }

  /** When the next frame before the stage's last is due. */
  get frameTime(): number {
    const { start, end, output } = this.stage;
    if (!this.options.onFrame || output.frequency === 0) return Infinity;
    if (output.frequency < 0) return start;
    return this.nextFrame < output.frequency ? start + ((end - start) * this.nextFrame) / output.frequency : Infinity;
  }

  get wantsEveryStep(): boolean {
    return this.options.onStep !== undefined && this.stage.track !== undefined;
  }

  isPointDue(time: number): boolean {
    return this.shareAt(time) * this.pointCount >= this.nextPoint;
  }

  recordPoint(time: number): EnergyBalance {
    const { tools, energies, model } = this.simulation;
    this.forces.record(time, tools.read('impulse'));
    const energy = energies.balance();
    this.points.push({ stage: this.index, time, tools: this.toolStates(time), energy });
    this.nextPoint = Math.floor(this.shareAt(time) * this.pointCount) + 1;
    this.options.onProgress?.((this.index + this.shareAt(time)) / model.stages.length);
    return energy;
  }

  emitFrame(time: number): void {
    this.options.onFrame?.(this.frameAt(time));
    this.nextFrame = Math.max(this.nextFrame, Math.floor(this.shareAt(time) * this.stage.output.frequency)) + 1;
  }

  emitStep(time: number, duration: number): void {
    this.options.onStep?.({
      stage: this.index,
      step: this.simulation.steps,
      time,
      duration,
      contacts: () => this.contact.counts(),
      frame: (patch) => this.frameAt(time, patch),
    });
  }

  /** Hands out the frames that are left, which a stage that came to rest early has, and returns the last. */
  finish(): Frame {
    const frame = this.frameAt(this.stage.end);
    const { frequency } = this.stage.output;
    for (; this.nextFrame < frequency && this.options.onFrame; this.nextFrame++) {
      this.options.onFrame({ ...frame, time: this.frameTime });
    }
    if (frequency !== 0) this.options.onFrame?.(frame);
    return frame;
  }

  /** With hindsight, each point's forces come from both sides of it. */
  history(): HistoryPoint[] {
    return this.points.map((point) => ({
      ...point,
      tools: point.tools.map((state, tool) => ({ ...state, force: this.forces.at(point.time, tool) })),
    }));
  }

  private frameAt(time: number, patch?: Patch): Frame {
    const { model, start, steps } = this.simulation;
    const fields = { sheet: model.sheet, symmetry: start.symmetry, ...this.frames.read(this.contact, patch) };
    return { stage: this.index, step: steps, time, ...fields, tools: this.toolStates(time) };
  }

  private toolStates(time: number): ToolState[] {
    const { tools } = this.simulation;
    const velocities = tools.read('velocity');
    return tools.read('displacement').map((displacement, tool) => {
      return { displacement, velocity: velocities[tool], force: this.forces.at(time, tool) };
    });
  }

  private shareAt(time: number): number {
    return (time - this.stage.start) / (this.stage.end - this.stage.start);
  }
}
