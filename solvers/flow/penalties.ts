import { durationOf } from '../../src/model/curve.js';
import type { Equations } from './equations.js';
import type { Pair } from './pair.js';
import { innerProduct } from '../../src/maths/long-vectors.js';
import { minStrainRate } from './material.js';

/** A step is solved again when a node sinks in by more than this many times the accuracy. */
const TOLERATED_EXCESS = 1.5;
/** Of one step. */
const TYPICAL_STRAIN = 0.05;

/** Each node would sink in by the accuracy under its own pressure, or under the pair's typical one if that is more. */
function adapt(pair: Pair, leastPressure: number): void {
  const pressures = pair.column('pressure');
  const total = pressures.reduce((a, b) => a + b);
  const typical = (innerProduct(pressures, pressures) + leastPressure ** 2) / (total + leastPressure);
  pair.setPenalties(pressures.map((pressure) => Math.max(pressure, typical) / pair.settings.accuracy));
}

/** Sets adaptive penalties from the pressures of the last evaluation. */
export function adaptPenalties({ stage, pairs, scales }: Equations): void {
  if (stage.contact.penaltyType === 'adaptive') for (const pair of pairs) adapt(pair, 0.1 * scales.force);
}

/**
 * A relative penalty multiplies the node's diagonal term across the sheet, in the matrix of a sheet that is flowing
 * under tension at a typical rate. The true matrix changes by orders of magnitude from step to step, and penalties
 * that followed it would make the result too rough to differentiate.
 */
export function startPenalties(equations: Equations): void {
  const { model, stage, pairs, matrix, scales } = equations;
  adaptPenalties(equations);
  if (stage.contact.penaltyType !== 'relative') return;
  equations.assembleAtRest();
  const fromTension = (4 * scales.force) / scales.thickness;
  for (const pair of pairs) {
    // At rest, the viscosity is that of the least strain rate.
    const rate = minStrainRate(model.sheet.parts[pair.settings.part].material, durationOf(stage));
    const stiffnessAt = (node: number): number => (matrix.softestTerm(node) * rate) / TYPICAL_STRAIN + fromTension;
    pair.setPenalties(pair.column('node').map((node) => pair.settings.penalty * stiffnessAt(node)));
  }
}

export function missesAccuracy({ stage, pairs }: Equations): boolean {
  return (
    stage.contact.penaltyType === 'adaptive' &&
    pairs.some((pair) => pair.deepest() > TOLERATED_EXCESS * pair.settings.accuracy)
  );
}
