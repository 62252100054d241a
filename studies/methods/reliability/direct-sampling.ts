// Monte Carlo and Latin hypercube sampling: draw N parts as production would, and count the k that fail. Then pf = k /
// N, with a cov of sqrt((1 - pf) / k) and Clopper and Pearson's interval. They assume nothing, but a cov of 0.1 takes
// about 100 / pf samples.
import type { Generator } from '../../../src/maths/generator.js';
import { binomialCov, binomialInterval } from '../../../src/maths/intervals.js';
import { counted } from '../../../src/text/wording.js';
import { BATCH_SIZE, type Batch } from '../../plan/evaluator.js';
import type { PointStream } from '../designs/design.js';
import { randomDesign } from '../designs/designs.js';
import { latinHypercube } from '../designs/latin-hypercube.js';
import type { MethodSession } from '../method.js';
import { answeredValues, RunningMoments } from '../statistics.js';
import type { ConvergencePoint, Estimate, ReliabilityMethod, ReliabilityProblem } from './method.js';

const FIRST_BATCH = 64;
const [FIRST_NOTE, NOTE_SPACING] = [8, 1.4];
/** With fewer failures or passes, the estimated scatter is itself too unsure to stop on. */
const LEAST_EVENTS = 10;
const DEFAULTS = { targetCov: 0.05, modelSamples: 100, modelCap: 10_000, formulaCap: 1e8 };

type Stream = (dimension: number, generator: Generator) => PointStream;

interface StoppingRule {
  /** The most samples to take. */
  size: number;
  targetCov?: number;
  /** Whether `max_evaluations` is what sets the size. */
  byBudget: boolean;
}

function stoppingRuleOf({ samples, targetCov: asked, budget, costly }: ReliabilityProblem): StoppingRule {
  const targetCov = asked ?? (samples === undefined && !costly ? DEFAULTS.targetCov : undefined);
  if (samples !== undefined) return { size: Math.min(samples, budget), targetCov, byBudget: budget < samples };
  if (budget < Infinity) return { size: budget, targetCov, byBudget: targetCov !== undefined };
  const cap = costly ? DEFAULTS.modelCap : DEFAULTS.formulaCap;
  return { size: targetCov === undefined ? DEFAULTS.modelSamples : cap, targetCov, byBudget: false };
}

class Count {
  samples = 0;
  /** Parts that meet the criterion. */
  met = 0;
  unanswered = 0;
  readonly responses: Map<string, RunningMoments>;
  private readonly convergence: ConvergencePoint[] = [];
  private nextNote = FIRST_NOTE;

  constructor(
    private readonly column: string,
    responses: readonly string[],
  ) {
    this.responses = new Map(responses.map((name) => [name, new RunningMoments()]));
  }

  get failures(): number {
    return this.met + this.unanswered;
  }

  add(batch: Batch): void {
    const met = batch.values.get(this.column)!;
    for (let row = 0; row < met.length; row++) {
      if (met[row] === 1) this.met++;
      else if (Number.isNaN(met[row])) this.unanswered++;
      if (++this.samples === this.nextNote) this.note();
    }
    for (const [name, moments] of this.responses) moments.add(answeredValues(batch, name));
  }

  /** How many samples in all would reach the target, by what has been seen. */
  needed(targetCov: number): number {
    const { samples, failures } = this;
    if (failures === 0) return Infinity;
    const forTarget = Math.max(samples - failures, LEAST_EVENTS) / (failures * targetCov ** 2);
    return Math.ceil(Math.max(forTarget, (LEAST_EVENTS * samples) / failures));
  }

  estimate(status: string): Estimate {
    const { samples, failures, convergence } = this;
    if (convergence.at(-1)?.evaluations !== samples) this.note();
    return {
      status,
      pf: failures / samples,
      cov: binomialCov(failures, samples),
      interval: binomialInterval(failures, samples),
      samples,
      failures,
      pf_excluding_failed: this.met / (samples - this.unanswered),
      statistics: Object.fromEntries([...this.responses].map(([name, { moments }]) => [name, moments])),
      convergence,
    };
  }

  private note(): void {
    const { samples, failures } = this;
    const interval = binomialInterval(failures, samples);
    this.convergence.push({ evaluations: samples, pf: failures / samples, interval });
    this.nextNote = Math.ceil(NOTE_SPACING * samples);
  }
}

/** Half of what seems to be missing, and at most doubling. It depends on the counts alone, never on the jobs. */
function nextBatchSize(done: number, needed: number): number {
  return Math.min(Math.max(Math.min(Math.ceil((needed - done) / 2), done), FIRST_BATCH), BATCH_SIZE);
}

function statusOf({ size, targetCov, byBudget }: StoppingRule, count: Count, warn: MethodSession['warn']): string {
  if (targetCov === undefined) {
    if (byBudget) warn(`max_evaluations ended the study after ${counted(size, 'sample')}.`);
    return byBudget ? 'max_evaluations' : 'completed';
  }
  const needed = count.needed(targetCov);
  if (needed <= count.samples) return 'converged';
  const estimate = needed < Infinity ? `, which takes about ${counted(Number(needed.toPrecision(2)), 'sample')}` : '';
  const limit = byBudget ? 'max_evaluations' : 'samples';
  warn(`The study ended after ${counted(size, 'sample')}, short of a cov of ${targetCov}${estimate}; raise ${limit}.`);
  return byBudget ? 'max_evaluations' : 'not_converged';
}

const atRandom: Stream = (dimension, generator) => randomDesign.points(dimension, Infinity, generator);

/** `column` holds the criterion. It takes `least` samples even if fewer meet the target. */
export async function sampleDirectly(
  problem: ReliabilityProblem,
  column: string,
  { evaluator, generator, warn }: Pick<MethodSession, 'evaluator' | 'generator' | 'warn'>,
  { least = 0, stream = atRandom },
): Promise<Estimate> {
  const unitPoints = stream(problem.space.dimension, generator);
  const rule = stoppingRuleOf(problem);
  const { size, targetCov } = rule;
  const count = new Count(column, problem.responses);
  for (let needed = Infinity; count.samples < Math.min(size, Math.max(needed, least));) {
    const wanted = targetCov === undefined ? BATCH_SIZE : nextBatchSize(count.samples, Math.max(needed, least));
    const unit = unitPoints(Math.min(wanted, size - count.samples));
    count.add(await evaluator.evaluate(problem.space.drawn(unit, problem.costly)));
    if (targetCov !== undefined) needed = count.needed(targetCov);
    evaluator.expect(Math.min(size, needed));
  }
  return count.estimate(statusOf(rule, count, warn));
}

function directSampling(stream: Stream): ReliabilityMethod {
  return (problem) => {
    const { size, targetCov } = stoppingRuleOf(problem);
    const column = problem.quantities.add('failure', problem.criterion);
    return {
      evaluations: { count: size, exact: targetCov === undefined },
      run: (session) => sampleDirectly(problem, column, session, { stream }),
    };
  };
}

export const monteCarlo = directSampling(atRandom);

/**
 * Each batch is a plain hypercube: optimising it would bias the tails. Its variance is at most n / (n - 1) of Monte
 * Carlo's (Owen, 1997), so the binomial interval still serves, and errs on the wide side.
 */
export const latinHypercubeSampling = directSampling(
  (dimension, generator) => (count) => latinHypercube(dimension, count, generator),
);
