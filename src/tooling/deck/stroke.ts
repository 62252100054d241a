import { interpolate, type Polyline } from '../../model/polyline.js';

/** Shares of the stage's time. The holder closes while the punch has hardly moved. */
const SPEEDING_UP = 0.1;
const CLOSING_HOLDER = 0.02;

/** The punch's motion: it speeds up evenly, keeps its speed, and may slow down as evenly to end at rest. */
export class Stroke {
  readonly duration: number;
  private readonly ramp: number;

  constructor(
    private readonly depth: number,
    private readonly speed: number,
    private readonly endsAtRest: boolean,
  ) {
    this.duration = depth / speed / (1 - SPEEDING_UP * (endsAtRest ? 1 : 0.5));
    this.ramp = SPEEDING_UP * this.duration;
  }

  speedCurve(): Polyline {
    const { duration, ramp, speed } = this;
    const end: Polyline = this.endsAtRest
      ? [
          [duration - ramp, speed],
          [duration, 0],
        ]
      : [[duration, speed]];
    return [[0, 0], [ramp, speed], ...end];
  }

  /**
   * Turns a force against the stroke into one against time, rising from nothing. Points beyond the depth stay, so that
   * a varying depth or point changes no count, and has a derivative.
   */
  forceCurve(force: Polyline): Polyline {
    const { depth, duration } = this;
    const closed = CLOSING_HOLDER * duration;
    const closing: Polyline = [
      [0, 0],
      [closed, interpolate(force, 0)],
    ];
    if (force.length === 1) return [...closing, [duration, force[0][1]]];
    const rampStroke = (this.speed * this.ramp) / 2;
    const bends = [rampStroke, ...(this.endsAtRest ? [depth - rampStroke, depth] : [])];
    const strokes = force.map(([stroke]) => stroke);
    const beyondAll = depth + strokes.at(-1)!;
    const points = [...new Set([...bends, ...strokes, beyondAll])]
      .sort((a, b) => a - b)
      .map((stroke) => [this.timeAt(stroke), interpolate(force, stroke)] as const);
    return [...closing, ...points.filter(([time]) => time > closed)];
  }

  private timeAt(stroke: number): number {
    const { depth, duration, ramp, speed } = this;
    if (stroke >= depth) return duration + (stroke - depth) / speed;
    const timeFromRest = (way: number): number =>
      way < (speed * ramp) / 2 ? Math.sqrt((2 * way * ramp) / speed) : way / speed + ramp / 2;
    return this.endsAtRest && stroke > depth / 2 ? duration - timeFromRest(depth - stroke) : timeFromRest(stroke);
  }
}
