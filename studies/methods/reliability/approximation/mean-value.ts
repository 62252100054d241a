import { RunError } from '../../../../src/errors.js';
import { scaled } from '../../../../src/maths/dense.js';
import { RandomSpace } from '../../../plan/variables/spaces.js';
import { limitStateMethod } from '../effort.js';
import type { ReliabilityMethod } from '../method.js';
import { cutSetsOf } from '../modes.js';
import { describePoints } from './form.js';
import { planesAt } from './nearest-point.js';
import { enclosing, regionProbabilities } from './planes.js';
import { Slopes } from './slopes.js';

/** Takes each mode as linear about the means, and each variable as normal. */
export const meanValue: ReliabilityMethod = (problem) => {
  const setup = problem.gradients();
  const least = (dimension: number): number => 2 * dimension + 2;
  const starts = problem.budget >= least(problem.space.dimension);
  return limitStateMethod({
    cap: ({ space }) => least(space.dimension),
    least,
    async run({ state, generator, warn }) {
      const origin = new Float64Array(state.dimension);
      const means = await new Slopes(state, setup).at(origin);
      const gradients = await means?.gradients();
      if (!means || !gradients)
        throw new RunError('An evaluation at or beside the means failed; use a sampling method.');
      const regions = cutSetsOf(state.tree).map((set) => planesAt(means, gradients, set));
      if (regions.flat().some(({ steepness }) => !(steepness > 0))) {
        throw new RunError('The margin has no slope at the means, so mean-value can say nothing; use another method.');
      }
      warn('mean-value takes the margin as linear and normal. In the tails it can be wrong by orders of magnitude.');
      const pf = Math.min(
        regionProbabilities(regions, generator).reduce((a, b) => a + b),
        1,
      );
      const points = regions
        .map((planes) => ({ ...enclosing(planes), planes }))
        .sort((a, b) => a.distance - b.distance)
        .map(({ normal, distance, planes }) => ({ u: scaled(normal, distance), margin: 0, planes, converged: false }));
      const design_points = describePoints(state.space, { points, reversed: false });
      return { status: 'completed', pf, pf_excluding_failed: pf, design_points };
    },
  })(starts ? { ...problem, space: RandomSpace.ofMoments(problem.variables) } : problem);
};
