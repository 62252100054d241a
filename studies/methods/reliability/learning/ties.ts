// Margins that repeat exactly: rounded outputs, counts, and responses that stop at 0.
import { fails, type Trial } from '../limit-state.js';

export const RESTS_ON_LIMIT =
  'A response equals its limit exactly in many runs, which a surrogate cannot tell from passing it; move the limit off that value.';

const LEAST_REPEATS = 2;

/** Whether a mode stops at exactly 0 over a region. Its sign there is lost in the least error of a model. */
export function restsOnLimit(answered: readonly Trial[], mode: number): boolean {
  const signs = answered.map(({ modes }) => Math.sign(modes![mode]));
  const ties = signs.filter((sign) => sign === 0).length;
  return ties >= Math.max(signs.length / 3, 3) && !(signs.includes(1) && signs.includes(-1));
}

/** Where a smooth model of a mode passes from good to bad: at 0, or if its values come in steps, halfway up a step. */
export function turningValue(answered: readonly Trial[], mode: number): number {
  const values = [...new Set(answered.map(({ modes }) => modes![mode]))].sort((a, b) => a - b);
  if (values.length < 2 || answered.length - values.length < LEAST_REPEATS) return 0;
  const step = Math.min(...values.slice(1).map((value, k) => value - values[k]));
  const nearest = values.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  // What becomes of a part that is exactly at the limit depends on the comparison.
  const tie = answered.find(({ modes, margin }) => modes![mode] === 0 && Math.abs(margin) <= Number.MIN_VALUE);
  const side = tie ? (fails(tie) ? -1 : 1) : Math.sign(nearest);
  return Math.abs(nearest) < step ? nearest - (side * step) / 2 : 0;
}
