import { evenNormals } from '../designs/even-normals.js';
import { binomialInterval } from '../../../src/maths/binomial.js';
import { transposed } from '../../../src/maths/dense.js';
import { JointSpace } from '../robust/joint-space.js';
import { gridShares, type Cell, type WindowMap, type WindowTask } from './task.js';

/** Formulas need no surrogate. Every design gets the same parts, which keeps the map smooth. */
export async function sampleWindow({
  space,
  columns,
  grid,
  samples,
  evaluator,
  generator,
}: WindowTask): Promise<WindowMap> {
  const parts = transposed(evenNormals(space.variables.random.length, generator)(samples));
  const cells: Cell[] = [];
  // The study gives up if its first evaluations all fail, as they may in a corner. The middle is likelier to answer.
  const designs = gridShares(grid);
  for (let step = 0; step < designs.length; step++) {
    const k = (step + (designs.length >> 1)) % designs.length;
    const { values } = await evaluator.evaluate(space.points(parts.map((u) => JointSpace.point(designs[k], u))));
    const good = values.get(columns.criterion)!.filter((met) => met === 0).length;
    cells[k] = { good: good / samples, interval: binomialInterval(good, samples) };
  }
  return { status: 'completed', cells };
}
