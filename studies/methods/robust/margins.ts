// Safety margins: the search runs only the nominal part. A mean is taken as y(x) + c, and a beta as g(x) / std(g) + c.
// The constant c and std(g) come from a sample at the last optimum. The scatter must change little with the design.
import { stdOf } from '../../../src/maths/dense.js';
import type { Batch } from '../../plan/evaluator.js';
import { scaledMargin } from '../reliability/modes.js';
import type { Coordinates } from '../space.js';
import { nominalBatch, type Approach, type ScatterProblem } from './approach.js';
import { Sampling, statisticOf } from './sampling.js';
import type { Term } from './terms.js';

/** What a term would be if the scatter were everywhere that of `sample`, but for a constant. */
function trendOf(term: Term, sample: Batch): (nominal: Batch, row: number) => number {
  if (term.kind === 'std') return () => 0;
  if (term.kind !== 'beta') return ({ values }, row) => values.get(term.column)![row];
  const { modes, tree } = term.columns;
  const scatters = modes.map((name) => stdOf(sample.values.get(name)!.filter(Number.isFinite)) || 1);
  const marginsAt = ({ values }: Batch, row: number): number[] => modes.map((name) => values.get(name)![row]);
  return (nominal, row) => scaledMargin(tree, marginsAt(nominal, row), scatters);
}

export function safetyMargins(scatter: ScatterProblem): Approach {
  const sampling = new Sampling(scatter);
  let estimates: ((nominal: Batch, row: number) => number)[] = [];
  return {
    runs: true,
    async refine(design: Coordinates) {
      const [sample, here] = [await sampling.sample([design]), await nominalBatch(scatter, [design])];
      estimates = scatter.terms.map((term) => {
        const trend = trendOf(term, sample);
        const margin = term.kind === 'nominal' ? 0 : statisticOf(term, sample, 0, sample.count) - trend(here, 0);
        return (nominal, row) => trend(nominal, row) + margin;
      });
      return true;
    },
    async values(designs) {
      const nominal = await nominalBatch(scatter, designs);
      return designs.map((_, row) => estimates.map((estimate) => estimate(nominal, row)));
    },
  };
}
