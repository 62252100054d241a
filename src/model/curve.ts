import { cornersBetween, integrate, interpolate, type Polyline } from './polyline.js';

/** A function of time. `start` and `stop` default to the stage's. */
export type Curve = { name: string } & (
  | { type: 'constant'; amplitude: number; start: number; stop: number; rise: number; fall: number }
  | { type: 'linear'; slope: number; start: number; stop: number }
  | { type: 'discrete'; points: Polyline }
);

/** The value `scale * curve(t)`. */
export interface Load {
  scale: number;
  curve: Curve;
}

/** The share of a stage in which a load rises that would jump. */
export const SHORT_RAMP = 1e-3;

export interface Shaping {
  /** The share of the stage that stands in for a rise or fall time of zero. */
  ramp: number;
  /** A constant curve that lasts to the stage's end keeps its fall time. A rigid-plastic sheet at rest has no stress. */
  fallsAtEnd: boolean;
}

/** A stage's times. */
export type Span = { start: number; end: number; whole?: Span };

export const wholeOf = (stage: Span): Span => stage.whole ?? stage;
export const durationOf = (stage: Span): number => wholeOf(stage).end - wholeOf(stage).start;

function curvePoints(curve: Curve, stage: Span, { ramp, fallsAtEnd }: Shaping): Polyline {
  if (curve.type === 'discrete') return curve.points;
  const { start, stop } = curve;
  if (curve.type === 'linear') {
    const rising: Polyline = [
      [start, 0],
      [stop, curve.slope * (stop - start)],
    ];
    return stop >= stage.end ? rising : [...rising, [stop, 0]];
  }
  const shortRamp = Math.min(ramp * durationOf(stage), (stop - start) / 2);
  const rising: Polyline = [
    [start, 0],
    [start + (curve.rise || shortRamp), curve.amplitude],
  ];
  if (stop >= stage.end && (!fallsAtEnd || curve.fall === 0)) return rising;
  return [...rising, [stop - (curve.fall || shortRamp), curve.amplitude], [stop, 0]];
}

/** A load over one stage. */
export class LoadHistory {
  readonly points: Polyline;

  constructor(
    readonly load: Load,
    private readonly stage: Span,
    shaping: Shaping,
  ) {
    this.points = curvePoints(load.curve, wholeOf(stage), shaping);
  }

  at(time: number): number {
    return this.load.scale * interpolate(this.points, Math.min(time, wholeOf(this.stage).end));
  }

  meanOver(from: number, to: number): number {
    return this.load.scale * (integrate(this.points, from, to) / (to - from));
  }

  /** From that time to the stage's end. */
  integralFrom(time: number): number {
    return this.load.scale * integrate(this.points, time, this.stage.end);
  }

  /** The time from which it stays as it is at the end of the whole stage. */
  lastChange(): number {
    const times = cornersBetween([this.points], this.stage.start, wholeOf(this.stage).end);
    return times[times.findLastIndex((time) => this.at(time) !== this.at(Infinity)) + 1];
  }
}

/** The value of the loads' sum that is largest in size: at a corner, or just after a jump. */
export function peakOf(histories: readonly LoadHistory[], { start, end }: Span): number {
  const lines = histories.map(({ points }) => points);
  return cornersBetween(lines, start, end)
    .flatMap((time, k, times) => [time, (time + (times[k + 1] ?? time)) / 2])
    .map((time) => histories.reduce((sum, history) => sum + history.at(time), 0))
    .reduce((peak, value) => (Math.abs(value) > Math.abs(peak) ? value : peak), 0);
}
