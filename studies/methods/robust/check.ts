// Fresh runs of the model itself at the final design, whatever estimated the terms on the way there.
import { meanOf, stdOf, type Vector } from '../../../src/maths/dense.js';
import { Z95, type Interval } from '../../../src/maths/intervals.js';
import { normalPoints } from '../designs/normal-points.js';
import { ActiveLearner } from '../reliability/learning/active-learning.js';
import { ModelLimitState } from '../reliability/limit-state.js';
import { betaOf } from '../reliability/method.js';
import {
  adaptiveImportanceSampling,
  importanceSampling,
  type Proposal,
} from '../reliability/sampling/importance-sampling.js';
import { JointSpace, type Coordinates } from '../space.js';
import { nominalBatch, type Approach, type ScatterProblem } from './approach.js';
import { isMoment, type BetaTerm, type Term } from './terms.js';

export interface Checked {
  value: number;
  interval: Interval;
}

interface CheckParts extends ScatterProblem {
  approach: Approach;
  /** For each beta, and for all the moments together. */
  size: number;
}

/** No sample can tell a larger beta from this. */
const MOST_BETA = 38;
const GUIDING_RUNS = 60;

/** Where no part failed, the value is the least beta that was shown, if any was. */
async function checkBeta(
  term: BetaTerm,
  design: Coordinates,
  { space, evaluator, generator, costly, size }: CheckParts,
  known?: Proposal,
): Promise<Checked | undefined> {
  const state = new ModelLimitState(evaluator, space.randomSpace(design)!, term.columns);
  const analysis = { state, generator, costly, warn() {}, samples: size };
  let proposal = known;
  if (!proposal && costly && state.remaining >= size + GUIDING_RUNS / 2) {
    const guiding = state.within(Math.min(GUIDING_RUNS, state.remaining - size));
    const learner = new ActiveLearner({ ...analysis, state: guiding, targetCov: 0.3 });
    await learner.run();
    proposal = learner.proposal;
  }
  // With evaluations to spare, the check looks for the failures itself, and so does not share the approach's blind spots.
  const explores = !proposal || (!costly && state.remaining >= 2 * size + 10_000);
  const { pf, interval } = await (explores
    ? adaptiveImportanceSampling(analysis)
    : importanceSampling(analysis, proposal!));
  const [value, high, low] = [pf, ...interval!].map((each) => betaOf(each) ?? (each > 0 ? -MOST_BETA : MOST_BETA));
  return pf === 0 && interval![1] === 1 ? undefined : { value: pf === 0 ? low : value, interval: [low, high] };
}

function checkMoment(kind: Term['kind'], column: Vector): Checked | undefined {
  const values = column.filter(Number.isFinite);
  const [count, mean, std] = [values.length, meanOf(values), stdOf(values)];
  if (kind === 'nominal') return count ? { value: mean, interval: [mean, mean] } : undefined;
  if (count < 4) return undefined;
  const halfWidth = (Z95 + 3 / count) / Math.sqrt(count);
  if (kind === 'mean') return { value: mean, interval: [mean - halfWidth * std, mean + halfWidth * std] };
  const factor = Math.exp(
    (halfWidth * Math.max(stdOf(values.map((value) => ((value - mean) / std) ** 2)) || 0, 1)) / 2,
  );
  return { value: std, interval: [std / factor, std * factor] };
}

/** The samples that a check draws: one for each beta, and one for all the moments. */
export function samplesOfCheck(terms: readonly Term[]): number {
  return terms.filter(({ kind }) => kind === 'beta').length + Number(terms.some(isMoment));
}

/** For each term; nothing where its evaluations failed. It shares out what the evaluator has left. */
export async function checkDesign(design: Coordinates, parts: CheckParts): Promise<(Checked | undefined)[]> {
  const { terms, space, evaluator, generator, approach } = parts;
  let waiting = samplesOfCheck(terms);
  const nominal = terms.some(({ kind }) => kind === 'nominal') ? await nominalBatch(parts, [design]) : undefined;
  const sampled = terms.some(isMoment);
  const count = sampled ? Math.min(parts.size, Math.floor(evaluator.remaining / waiting--)) : 0;
  const points = JointSpace.at(design, normalPoints(count, space.variables.random.length, generator));
  const sample = count > 0 ? await evaluator.evaluate(space.points(points)) : undefined;
  const checks = [];
  for (const [index, term] of terms.entries()) {
    if (term.kind === 'beta') {
      const own = evaluator.part(Math.floor(evaluator.remaining / waiting--));
      checks.push(await checkBeta(term, design, { ...parts, evaluator: own }, approach.proposal?.(index)));
    } else {
      const column = (term.kind === 'nominal' ? nominal : sample)?.values.get(term.column);
      checks.push(column && checkMoment(term.kind, column));
    }
  }
  return checks;
}
