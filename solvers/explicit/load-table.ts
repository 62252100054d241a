import { LoadHistory, SHORT_RAMP, type Curve, type Load } from '../../src/model/curve.js';
import type { Stage } from '../../src/model/model.js';
import { BATCH_STEPS, type Kernel } from './explicit-kernel.js';

interface Signal {
  valueAt: (time: number) => number;
  /** Forces act at the start of a step, and velocities at its middle. */
  phase: number;
  values: Float64Array;
}

/** A stage's functions of time, tabulated for the kernel one batch at a time. */
export class LoadTable {
  private readonly signals: Signal[] = [];
  private readonly unitSignals = new Map<string, number>();

  constructor(
    private readonly kernel: Kernel,
    private readonly stage: Stage,
  ) {}

  /** The address of the loads' sum. */
  sumOf(loads: readonly Load[], kind: 'force' | 'velocity'): number {
    const values = this.kernel.float64s(BATCH_STEPS + 1);
    const histories = loads.map((load) => this.historyOf(load));
    const valueAt = (time: number): number => histories.reduce((sum, history) => sum + history.at(time), 0);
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

  historyOf(load: Load): LoadHistory {
    return new LoadHistory(load, this.stage, { ramp: SHORT_RAMP, fallsAtEnd: true });
  }

  /** `timeOf` gives the time at a step of the batch, whole or not. */
  tabulate(steps: number, timeOf: (step: number) => number): void {
    for (const { valueAt, phase, values } of this.signals) {
      for (let step = 0; step <= steps; step++) values[step] = valueAt(timeOf(step + phase));
    }
  }
}
