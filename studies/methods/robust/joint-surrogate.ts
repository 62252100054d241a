// One kriging model for each term, over the design and the random variables together. It learns at each optimum in turn.
import { RunError } from '../../../src/errors.js';
import type { Coordinates } from '../gradients/space.js';
import { BudgetSpent } from '../optimize/search.js';
import { firstJointPoints } from '../reliability/learning/spread-points.js';
import type { Vector } from '../../../src/maths/dense.js';
import { evaluateWithin, type Approach, type Scatter } from './approach.js';
import { LearnedBeta, LearnedMoment, type LearnedTerm } from './learned-terms.js';

/** Runs for each term that is unsure at the design, and for one that is sure, to test it. */
const RUNS = { unsure: 4, sure: 2 };

export function jointSurrogate(scatter: Scatter): Approach {
  const { space, evaluator, generator } = scatter;
  const terms: LearnedTerm[] = scatter.terms.map((term) =>
    term.kind === 'beta' ? new LearnedBeta(term, scatter) : new LearnedMoment(term, scatter),
  );

  async function run(points: Vector[]): Promise<void> {
    const batch = await evaluateWithin(scatter, space.points(points));
    for (const term of terms) term.learn(points, batch);
  }

  async function focus(design: Coordinates): Promise<boolean[]> {
    const sure = [];
    for (const term of terms) sure.push(await term.focus(design));
    return sure;
  }

  return {
    runs: false,
    async refine(design) {
      if (terms.every(({ ready }) => ready)) {
        const sure = await focus(design);
        const wanted = terms.flatMap((term, k) => term.informative(sure[k] ? RUNS.sure : RUNS.unsure));
        if (evaluator.remaining === 0) throw new BudgetSpent();
        await run([...new Map(wanted.map((point) => [point.join(), point])).values()].slice(0, evaluator.remaining));
      }
      while (!terms.every(({ ready }) => ready)) {
        if (evaluator.remaining < 2) throw new RunError('Too few evaluations gave an answer to learn from.');
        await run(firstJointPoints(design.length, space.variables.random.length, evaluator.remaining, generator));
      }
      return (await focus(design)).every(Boolean);
    },
    values: async (designs) =>
      designs.map((design) => terms.map((term) => (space.randomSpace(design) ? term.value(design) : NaN))),
    guess: (term) => terms[term].guess,
  };
}
