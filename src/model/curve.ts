import type { Polyline } from './polyline.js';

/** A function of time. `start` and `stop` default to the stage's. */
export type Curve = { name: string } & (
  | { type: 'constant'; amplitude: number; start: number; stop: number; rise: number; fall: number }
  | { type: 'linear'; slope: number; start: number; stop: number }
  | { type: 'discrete'; points: Polyline }
);

/** The share of a stage in which a load rises that would jump. */
export const SHORT_RAMP = 1e-3;

export interface CurveShaping {
  /** Stands in for a rise or fall time of zero, so that no load jumps. */
  ramp: number;
  /** A constant curve that lasts until this time does not fall before it, unless it has a fall time of its own. */
  stageEnd: number;
  /** Ignore even that fall time, as Flow must: a rigid-plastic sheet at rest has no defined stress. */
  holdAtStageEnd?: boolean;
}

export function curvePoints(curve: Curve, { ramp, stageEnd, holdAtStageEnd }: CurveShaping): Polyline {
  if (curve.type === 'discrete') return curve.points;
  const { start, stop } = curve;
  if (curve.type === 'linear') {
    const rising: Polyline = [
      [start, 0],
      [stop, curve.slope * (stop - start)],
    ];
    return stop >= stageEnd ? rising : [...rising, [stop, 0]];
  }
  const shortRamp = Math.min(ramp, (stop - start) / 2);
  const rising: Polyline = [
    [start, 0],
    [start + (curve.rise || shortRamp), curve.amplitude],
  ];
  if (stop >= stageEnd && (holdAtStageEnd || curve.fall === 0)) return rising;
  return [...rising, [stop - (curve.fall || shortRamp), curve.amplitude], [stop, 0]];
}
