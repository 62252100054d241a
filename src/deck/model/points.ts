import type { Polyline } from '../../model/polyline.js';
import type { View } from './view.js';

/** The POINT blocks of a curve or a hardening law. `argument` names their first value. */
export function pointsOf(owner: View, argument: string): Polyline {
  if (hasUnreadFile(owner)) return [[NaN, NaN]];
  const views = owner.children('POINT');
  const points = views.map((view) => view.numbers() as readonly [number, number]);
  if (points.length < 2) {
    owner.error('points', `a discrete ${owner.block.name} needs two POINT blocks or more, and has ${points.length}`);
    return [[NaN, NaN]];
  }
  points.forEach(([x], i) => {
    if (i === 0 || !(x <= points[i - 1][0])) return;
    const advice = `write the ${argument} first in each POINT, in rising order`;
    views[i].error('point order', `the ${argument} ${x} does not come after ${points[i - 1][0]}; ${advice}`);
  });
  return points.map(([x, y]) => [x, y]);
}

/** Reading a deck turns each FILE into POINT blocks. One that is left has had its error, or was set afterwards. */
export function hasUnreadFile(owner: View): boolean {
  if (owner.has('FILE') && owner.isFaultless) {
    owner.error('file', 'a FILE is read with its deck, and cannot be set later; set the POINT blocks', 'FILE');
  }
  return owner.has('FILE');
}

export function warnOfUnusedPoints(owner: View): void {
  const type = owner.text('TYPE');
  if (type === 'discrete' || !owner.child('POINT').present) return;
  owner.warn('unused', `${owner.block.name} of TYPE="${type}" ignores its POINT blocks; only "discrete" uses them`);
}
