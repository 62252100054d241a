import { curvePoints, SHORT_RAMP, type Curve } from '../../src/model/curve.js';
import type { Load, Stage } from '../../src/model/model.js';
import { interpolate, type Polyline } from '../../src/model/polyline.js';
import { BATCH_STEPS, type Kernel } from './explicit-kernel.js';

interface Signal {
  valueAt: (time: number) => number;
  /** Forces act at the start of a step, and velocities at its middle. */
  phase: number;
  values: Float64Array;
}

/** A stage's functions of time, tabulated for the kernel one batch at a time. */
export class Signals {
  private readonly signals: Signal[] = [];
  private readonly polylines = new Map<string, Polyline>();
  private readonly unitSignals = new Map<string, number>();

  constructor(
    private readonly kernel: Kernel,
    private readonly stage: Stage,
  ) {}

  /** The address of the loads' sum. */
  sumOf(loads: readonly Load[], kind: 'force' | 'velocity'): number {
    const values = this.kernel.float64s(BATCH_STEPS + 1);
    const valueAt = (time: number): number => loads.reduce((sum, load) => sum + this.valueOf(load, time), 0);
    if (loads.length > 0) this.signals.push({ valueAt, values, phase: kind === 'velocity' ? 0.5 : 0 });
    return values.byteOffset;
  }

  /** The address of the curve itself, shared by all who ask for it. */
  curve(curve: Curve, kind: 'force' | 'velocity'): number {
    const key = `${kind} ${curve.name}`;
    const address = this.unitSignals.get(key) ?? this.sumOf([{ scale: 1, curve }], kind);
    this.unitSignals.set(key, address);
    return address;
  }

  valueOf({ scale, curve }: Load, time: number): number {
    return scale * interpolate(this.pointsOf(curve), Math.min(time, this.stage.end));
  }

  peakOf(load: Load): number {
    return this.cornerTimes(load).reduce((peak, time) => Math.max(peak, Math.abs(this.valueOf(load, time))), 0);
  }

  /** From that time to the stage's end. */
  integralOf(load: Load, from: number): number {
    const times = [from, ...this.cornerTimes(load).filter((time) => time > from)];
    return times
      .slice(1)
      .reduce((sum, time, k) => sum + (time - times[k]) * this.valueOf(load, (time + times[k]) / 2), 0);
  }

  /** The time from which the load stays as it is at the stage's end. */
  lastChangeOf(load: Load): number {
    const times = this.cornerTimes(load);
    const final = this.valueOf(load, this.stage.end);
    return times[times.findLastIndex((time) => this.valueOf(load, time) !== final) + 1];
  }

  /** `timeOf` gives the time at a step of the batch, whole or not. */
  tabulate(steps: number, timeOf: (step: number) => number): void {
    for (const { valueAt, phase, values } of this.signals) {
      for (let step = 0; step <= steps; step++) values[step] = valueAt(timeOf(step + phase));
    }
  }

  private cornerTimes({ curve }: Load): number[] {
    const { start, end } = this.stage;
    const inside = this.pointsOf(curve).filter(([time]) => time > start && time < end);
    return [start, ...inside.map(([time]) => time), end];
  }

  private pointsOf(curve: Curve): Polyline {
    let points = this.polylines.get(curve.name);
    if (!points) {
      const { start, end } = this.stage;
      points = curvePoints(curve, { ramp: SHORT_RAMP * (end - start), stageEnd: end });
      this.polylines.set(curve.name, points);
    }
    return points;
  }
}
