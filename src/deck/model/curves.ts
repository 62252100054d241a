import type { Curve, Load } from '../../model/curve.js';
import { quote, rounded } from '../../text/wording.js';
import { type Clock, TIME_TOLERANCE } from './clock.js';
import { pointsOf, warnOfUnusedPoints } from './points.js';
import { Names, type View } from './view.js';

const STAMPING_CURVE = 'default';

/** The curves of one stage, in the model's time. */
export class Curves {
  private readonly names = new Names<{ curve: Curve; view: View }>('CURVE of this stage');
  private readonly used = new Set<Curve>();

  constructor(
    stage: View,
    private readonly clock: Clock,
  ) {
    const stamping = stage.child('CONTROL').child('TIME').child('STAMPING');
    if (stamping.present) {
      const span = { start: clock.start + clock.offset, stop: clock.end + clock.offset, rise: 0, fall: 0 };
      const curve: Curve = { name: STAMPING_CURVE, type: 'constant', amplitude: stamping.number('SPEED'), ...span };
      this.names.add(stamping, { curve, view: stamping }, STAMPING_CURVE);
    }
    for (const view of stage.child('CURVE_DEFINITIONS').children('CURVE')) {
      this.names.add(view, { curve: curveOf(view, clock), view });
    }
  }

  /** The multiplier and the curve of a condition. */
  loadOf(condition: View): Load | undefined {
    const found = condition.has('CURVE_ID')
      ? this.names.find(condition, 'CURVE_ID')
      : (this.names.get(STAMPING_CURVE) ??
        condition.error(
          'no curve',
          `${condition.block.name} lacks CURVE_ID; only a stage with STAMPING has a default`,
        ));
    if (!found) return undefined;
    if (!this.used.has(found.curve)) this.warnOfSpan(found.curve, found.view);
    this.used.add(found.curve);
    return { scale: condition.number(), curve: found.curve };
  }

  private warnOfSpan(curve: Curve, view: View): void {
    const { start, end, offset } = this.clock;
    const span = curve.type === 'discrete' ? [curve.points[0][0], curve.points.at(-1)![0]] : [curve.start, curve.stop];
    const [first, last] = span.map((time) => time - offset);
    const slack = TIME_TOLERANCE * (end - start);
    const facts = `runs from ${rounded(first)} to ${rounded(last)}, and the stage from ${rounded(start)} to ${rounded(end)}`;
    const warn = (effect: string): void => view.warn('curve', `the curve ${quote(curve.name)} ${facts}; ${effect}`);
    if (curve.type === 'discrete') {
      if (first > start + slack || last < end - slack) warn('its end values hold outside its points');
    } else if (first >= end || last <= start) warn('it is zero all through the stage');
  }
}

function curveOf(view: View, clock: Clock): Curve {
  warnOfUnusedPoints(view);
  const name = view.text('ID');
  const type = view.text('TYPE');
  if (type === 'discrete') {
    return { name, type, points: pointsOf(view, 'time').map(([time, value]) => [time + clock.offset, value]) };
  }
  const start = view.optionalNumber('TSTART') ?? clock.start;
  const stop = view.optionalNumber('TSTOP') ?? clock.end;
  if (stop <= start) {
    view.error('curve', `the curve starts at ${start} and stops at ${rounded(stop)}; write a TSTOP after its start`);
  }
  const span = { start: start + clock.offset, stop: stop + clock.offset };
  if (type === 'linear') return { name, type, slope: view.number('SLOPE'), ...span };
  const [rise, fall] = ['TINCR', 'TDECR'].map((attribute) => rampOf(view, attribute, stop - start));
  return { name, type: 'constant', amplitude: view.number('AMPLI'), rise, fall, ...span };
}

function rampOf(view: View, attribute: string, duration: number): number {
  const ramp = view.number(attribute);
  if (duration > 0 && ramp >= duration / 2) {
    const limit = `half the curve's duration, ${rounded(duration / 2)}`;
    view.error('curve', `CURVE ${attribute} is ${ramp}, but must be less than ${limit}`, attribute);
  }
  return ramp;
}
