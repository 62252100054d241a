// Importance sampling in two phases. The cheap model runs at every point, and a regression turns its margins into a
// probability p that the accurate one fails. That runs with a chance c, which is highest where p is unsure. With the
// importance weight w, a point's term is w p, plus w ([it fails] - p) / c if it ran (Horvitz and Thompson, 1952). A
// poor cheap model costs runs, but gives no bias.
import { sampleCorrelation } from 'simple-statistics';
import type { Vector } from '../../../../src/maths/dense.js';
import { normalCdf } from '../../../../src/maths/standard-normal.js';
import { secondModelAt } from '../../../plan/schema.js';
import { firstPoints } from '../../designs/initial-designs.js';
import { BudgetedEvaluator, type MethodSession } from '../../method.js';
import { limitStateMethod, outOfBudget, type Analysis } from '../analysis.js';
import { fails, ModelLimitState, type LimitState, type Trial } from '../limit-state.js';
import type { Estimate, ReliabilityMethod } from '../method.js';
import { scaledMargin } from '../modes.js';
import { defensiveMixture } from '../sampling/importance-sampling.js';
import type { Mixture } from '../sampling/mixture.js';
import { WeightedCount } from '../sampling/weighted-count.js';
import { predictorOf, proposalOn } from './assessment.js';
import { MarginSurrogate, stdsOfRuns, viewsIn } from './margin-surrogate.js';
import { ModelCosts } from './model-costs.js';

const ROUND = 64;
/** Every point has at least this chance of an accurate run, so that no error of the regression goes unseen for ever. */
const LEAST_CHANCE = 0.04;
/** The regressions stop learning here, as their cost grows with the cube. */
const MOST_LEARNED = 200;
/** The density is fitted again when the accurate runs have grown by this factor. */
const GROWTH = 1.2;
const ADAPTATIONS = 2;

class TwoPhases {
  readonly count = new WeightedCount();
  /** The margins of both models, where both gave one. */
  readonly pairs: [number[], number[]] = [[], []];
  /** Of the accurate margins: from the variables and the cheap margins, and from the variables alone. */
  private readonly regression: MarginSurrogate;
  private readonly guide: MarginSurrogate;
  private fitted?: { density: Mixture; runs: number };

  constructor(
    private readonly analysis: Analysis,
    private readonly cheap: LimitState,
  ) {
    const { tree, space } = analysis.state;
    this.regression = new MarginSurrogate(tree, (points) => [points]);
    this.guide = new MarginSurrogate(tree, viewsIn(space));
  }

  async pilot(points: Vector[]): Promise<void> {
    const rough = await this.cheap.evaluate(points);
    this.learn(rough, await this.analysis.state.evaluate(points));
  }

  get ready(): boolean {
    return this.guide.ready;
  }

  async round(size: number): Promise<void> {
    const { state, generator } = this.analysis;
    const density = await this.density();
    const rough = await this.cheap.evaluate(density.draw(size, generator));
    const weights = rough.map(({ u }) => density.weight(u));
    const expected = rough.map((trial) => this.chanceOfFailing(trial));
    const usualWeight = this.count.pf || Math.max(...weights.map((weight, k) => weight * expected[k])) / 4;
    // Neyman's allocation: in proportion to the standard deviation of the point's correction.
    const chances = expected.map((p, k) =>
      Math.min(Math.max((Math.sqrt(p * (1 - p)) * weights[k]) / usualWeight || 0, LEAST_CHANCE), 1),
    );
    const drawn = [...rough.keys()].filter((k) => generator.uniform() < chances[k]);
    const paired = drawn.map((k) => rough[k]);
    const accurate = await state.evaluate(paired.map(({ u }) => u));
    expected.forEach((p, k) => {
      const trial: Trial | undefined = accurate[drawn.indexOf(k)];
      const correction = trial ? (Number(fails(trial)) - p) / chances[k] : 0;
      this.count.add(weights[k] * (p + correction), trial && !trial.modes ? weights[k] / chances[k] : 0);
    });
    this.learn(paired, accurate);
  }

  private async density(): Promise<Mixture> {
    const { state, generator } = this.analysis;
    const runs = this.guide.trials.length;
    if (!this.fitted || runs >= GROWTH * this.fitted.runs) {
      const proposal = await proposalOn(predictorOf(this.guide, state.dimension), generator, ADAPTATIONS);
      this.fitted = { density: defensiveMixture(proposal), runs };
    }
    return this.fitted.density;
  }

  private chanceOfFailing({ u, modes }: Trial): number {
    if (!modes || !this.regression.ready) return 0.5;
    const [{ means, stds }] = this.regression.predict([Float64Array.of(...u, ...modes)]);
    const { noise, tree } = this.regression;
    return normalCdf(-scaledMargin(tree, means, stdsOfRuns(stds, noise)));
  }

  private learn(rough: Trial[], accurate: Trial[]): void {
    const both = [...rough.keys()].filter((k) => rough[k].modes && accurate[k].modes);
    [rough, accurate].forEach((trials, model) => this.pairs[model].push(...both.map((k) => trials[k].margin)));
    if (this.guide.trials.length >= MOST_LEARNED || accurate.length === 0) return;
    this.guide.learn(accurate);
    this.regression.learn(both.map((k) => ({ ...accurate[k], u: Float64Array.of(...rough[k].u, ...rough[k].modes!) })));
  }
}

/** `left` gives what remains of the budget that both models share. */
export async function twoPhaseSampling(
  analysis: Analysis,
  cheap: LimitState,
  left: () => number,
): Promise<Estimate & { correlation: number | null }> {
  const { state, generator, targetCov, samples = Infinity } = analysis;
  const phases = new TwoPhases(analysis, cheap);
  const { count, pairs } = phases;
  const start = left();
  // A round must be able to pay for an accurate run at every point, or the chances would be biased.
  const affordable = (): number => Math.floor(left() / 2);
  while (!phases.ready && affordable() >= 2) {
    await phases.pilot(firstPoints(state.dimension, affordable(), generator));
  }
  const done = (): boolean => count.count >= samples || (targetCov !== undefined && count.reached(targetCov));
  while (phases.ready && !done() && affordable() >= 1) {
    const size = Math.max(ROUND, Math.floor(count.count / 4));
    await phases.round(Math.min(size, samples - count.count, affordable()));
    count.note(start - left());
    state.evaluator.expect(start - left() + Math.min(Math.max(count.needed(targetCov ?? 1) - count.count, 0), left()));
  }
  const correlation = pairs[0].length > 2 ? sampleCorrelation(...pairs) || null : null;
  if (!done()) return { ...count.estimate(outOfBudget(analysis, 'short of its aim', start - left())), correlation };
  if (targetCov ? count.reached(targetCov) : count.isUsable)
    return { ...count.estimate(targetCov ? 'converged' : 'completed'), correlation };
  analysis.warn('The samples were too few for the estimate to settle; raise samples.');
  return { ...count.estimate('not_converged'), correlation };
}

function timed(session: MethodSession): MethodSession {
  const costs = new ModelCosts(session.notify);
  return {
    ...session,
    evaluator: costs.timing('accurate', session.evaluator),
    async secondModel() {
      const { evaluator, description } = await session.secondModel();
      return { evaluator: costs.timing('cheap', evaluator), description };
    },
  };
}

export const multiFidelity: ReliabilityMethod = (problem) => {
  const { model, source, cheapModel = 'flow', budget, samples = 0 } = problem;
  const most = budget < Infinity ? budget : 5000 + 2 * samples;
  if (!model)
    source.report(['study', 'method'], 'multi-fidelity needs a model and a cheaper one; for formulas, write auto');
  const study = limitStateMethod({
    cap: () => most,
    least: () => 10,
    takesSamples: true,
    async run(analysis, session) {
      const { state } = analysis;
      const { evaluator, description } = await session.secondModel();
      const cheap = new ModelLimitState(new BudgetedEvaluator(evaluator), state.space, state.columns);
      const { correlation, ...estimate } = await twoPhaseSampling(
        analysis,
        cheap,
        () => most - state.used - cheap.used,
      );
      const fidelities = {
        cheap_model: description,
        accurate_evaluations: state.used,
        cheap_evaluations: cheap.used,
        correlation,
      };
      return { ...estimate, fidelities };
    },
  })(problem);
  return {
    ...study,
    secondModel: secondModelAt('cheap_model', cheapModel),
    run: (session) => study.run(timed(session)),
  };
};
