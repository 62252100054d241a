import { rounded } from '../../text/wording.js';
import type { View } from './view.js';

/** A stage's times as the deck writes them. The model's times are later by `offset`. */
export interface Clock {
  start: number;
  end: number;
  offset: number;
}

/** Times that differ by less than this share of a stage were only rounded differently. */
export const TIME_TOLERANCE = 1e-4;

/** A stage that starts before the previous one ends has restarted the clock: it is moved to follow on. */
export function clockOf(time: View, previous?: Clock): Clock {
  const start = time.child('STRTM').number();
  const end = endOf(time, start);
  if (!previous) return { start, end, offset: 0 };
  const overlap = Math.max(0, previous.end - start);
  const offset = previous.offset + overlap;
  if (overlap > TIME_TOLERANCE * (previous.end - previous.start)) {
    const fact = `this stage starts at ${start}, before the previous one ends at ${rounded(previous.end)}`;
    time
      .child('STRTM')
      .warn('clock', `${fact}; it runs after that one, and results add ${rounded(offset)} to its times`);
  }
  return { start, end, offset };
}

function endOf(time: View, start: number): number {
  const endTime = time.child('ENDTM');
  const stamping = time.child('STAMPING');
  if (endTime.present === stamping.present) {
    const fault = endTime.present ? 'has both ENDTM and STAMPING; keep one' : 'lacks an end; add ENDTM or STAMPING';
    if (time.present) time.error('time', `TIME ${fault}`);
    return NaN;
  }
  const end = endTime.present ? endTime.number() : start + stamping.number('DEPTH') / stamping.number('SPEED');
  if (!(end <= start || end === Infinity)) return end;
  (endTime.present ? endTime : stamping).error('time', `the stage ends at ${end}, but must end after STRTM, ${start}`);
  return NaN;
}
