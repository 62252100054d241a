import { binomialInterval } from '../../../../src/maths/binomial.js';
import { limitStateMethod, outOfBudget, type Effort } from '../effort.js';
import { fails } from '../limit-state.js';
import type { Estimate } from '../method.js';
import { subsetPass, type SubsetPass } from './subset-pass.js';
import { WeightedCount } from './weighted-count.js';

const SIZE = { formulas: 4000, model: 500, least: 20 };
/** A budget is shared out as if `pf` were about 1e-6. */
const PLANNED_LEVELS = 6;

/**
 * Points of the first level are independent, so each with all its descendants is one term. Unlike the usual formula,
 * this counts the correlation between levels (Chan and Lai, 2013).
 */
function addFamilies(count: WeightedCount, { particles, probabilities }: SubsetPass): void {
  const [failed, unanswered] = [new Float64Array(particles.length), new Float64Array(particles.length)];
  const weight = probabilities.at(-1)!;
  for (const { ancestor, modes } of particles.filter(fails)) {
    failed[ancestor] += weight;
    if (!modes) unanswered[ancestor] += weight;
  }
  failed.forEach((term, ancestor) => count.add(term, unanswered[ancestor]));
}

/** What a pass that saw no failure has shown, taking each family as one point. */
function upperBoundOf({ particles, probabilities }: SubsetPass): number {
  const families = new Set(particles.map(({ ancestor }) => ancestor)).size;
  return probabilities.at(-1)! * binomialInterval(0, families)[1];
}

/** The estimate of a pass that ended before any part failed. */
export function nothingFailed(effort: Effort, pass: SubsetPass): Estimate {
  const estimate = { pf: 0, cov: null, pf_excluding_failed: 0, levels: pass.probabilities };
  const interval: Estimate['interval'] = [0, upperBoundOf(pass)];
  if (effort.state.remaining < pass.particles.length) {
    return { status: outOfBudget(effort, 'before any part failed'), ...estimate, interval };
  }
  effort.warn(
    'The margin stopped falling before any part failed: failure is impossible, or the margin hides the way to it.',
  );
  return { status: 'not_converged', ...estimate, interval };
}

/** Independent passes, until the target is met. */
export async function subsetSimulation(effort: Effort): Promise<Estimate> {
  const { state, generator, targetCov, samples, costly } = effort;
  const count = new WeightedCount();
  const affordable = Math.max(Math.floor(state.remaining / PLANNED_LEVELS), SIZE.least);
  const usual = Math.min(costly ? SIZE.model : SIZE.formulas, affordable);
  const size = Math.min(Math.max(samples ?? usual, SIZE.least), state.remaining);
  const before = state.used;
  const first = await subsetPass(state, size, generator);
  if (!first.particles.some(fails)) return nothingFailed(effort, first);
  const finish = (status: string): Estimate => ({ ...count.estimate(status), levels: first.probabilities });
  // A later pass may need one more level than the first.
  const costOfPoint = (state.used - before) / size + 1;
  for (let pass = first; ;) {
    addFamilies(count, pass);
    count.note(state.used);
    const cutShort = !pass.arrived && state.remaining < size;
    if (targetCov === undefined) return finish(cutShort ? outOfBudget(effort, 'before its last level') : 'completed');
    if (count.reached(targetCov)) return finish('converged');
    const next = Math.min(size, Math.floor(state.remaining / costOfPoint));
    if (next < Math.max(size / 4, SIZE.least)) return finish(outOfBudget(effort, `short of a cov of ${targetCov}`));
    state.evaluator.expect(
      state.used + Math.min((count.needed(targetCov) - count.count) * costOfPoint, state.remaining),
    );
    pass = await subsetPass(state, next, generator);
  }
}

export const subset = limitStateMethod({
  cap: ({ costly, samples = 0 }) => Math.max(costly ? 20_000 : 2e6, 20 * samples),
  least: () => SIZE.least,
  takesSamples: true,
  run: subsetSimulation,
});
