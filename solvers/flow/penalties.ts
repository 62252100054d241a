// The relative and adaptive penalties. Both hold through an iteration, and change between iterations.
import type { Equations } from './equations.js';
import type { Pair } from './pair.js';
import { innerProduct } from './vectors.js';

/** A step is solved again when a node sinks in by more than this many times the accuracy. */
const TOLERATED_EXCESS = 1.5;

/** Each node would sink in by the accuracy under its own pressure, or under the pair's typical one if that is more. */
function adapt(pair: Pair, leastPressure: number): void {
  const pressures = pair.column('pressure');
  const total = pressures.reduce((a, b) => a + b);
  const typical = (innerProduct(pressures, pressures) + leastPressure ** 2) / (total + leastPressure);
  pair.setPenalties(pressures.map((pressure) => Math.max(pressure, typical) / pair.settings.accuracy));
}

/** Sets the penalties for the next step, from the last evaluation. It may overwrite the matrix. */
export function updatePenalties(equations: Equations): void {
  const { stage, pairs, matrix, scales, duration } = equations;
  if (stage.contact.penaltyType === 'adaptive') pairs.forEach((pair) => adapt(pair, 0.1 * scales.force));
  if (stage.contact.penaltyType !== 'relative') return;
  equations.assembleSheetAlone();
  for (const pair of pairs) {
    pair.setPenalties(pair.column('node').map((node) => (pair.settings.penalty * matrix.softestTerm(node)) / duration));
  }
}

export function missesAccuracy({ stage, pairs }: Equations): boolean {
  return (
    stage.contact.penaltyType === 'adaptive' &&
    pairs.some((pair) => pair.deepest() > TOLERATED_EXCESS * pair.settings.accuracy)
  );
}
