// Dual response surfaces, after Vining and Myers (1990): each statistic is sampled at some designs, and fitted over
// them by kriging. Each optimum joins the data. A design costs a whole sample, so it suits few design variables.
import { RunError } from '../../../src/errors.js';
import { transposed } from '../../../src/maths/dense.js';
import { spreadPoints } from '../optimize/method.js';
import { distance } from '../optimize/problem.js';
import type { Coordinates } from '../space.js';
import { Kriging } from '../surrogates/kriging.js';
import type { Approach, ScatterProblem } from './approach.js';
import { Sampling } from './sampling.js';

/** A design this near to a sampled one has nothing new to tell. */
const SAME_DESIGN = 1e-4;

export function dualSurfaces(scatter: ScatterProblem): Approach {
  const sampling = new Sampling(scatter);
  const tried: Coordinates[] = [];
  const data: { at: Coordinates; values: number[] }[] = [];
  let surfaces: Kriging[] = [];
  return {
    runs: false,
    async refine(design) {
      if (tried.some((at) => distance(at, design) < SAME_DESIGN)) return true;
      const affordable = Math.floor(scatter.evaluator.remaining / scatter.samples / 2);
      const first = Math.max(Math.min((scatter.costly ? 3 : 10) * design.length + 1, affordable), 1);
      const designs = [design, ...(tried.length ? [] : spreadPoints(design.length, first, scatter.generator))];
      const found = await sampling.values(designs);
      tried.push(...designs);
      data.push(
        ...designs.map((at, k) => ({ at, values: found[k] })).filter(({ values }) => values.every(Number.isFinite)),
      );
      if (data.length === 0) throw new RunError('No design gave enough answers to fit a surface to.');
      const points = data.map(({ at }) => Float64Array.from(at));
      const columns = transposed(data.map(({ values }) => Float64Array.from(values)));
      surfaces = columns.map((column) => Kriging.fit(points, column));
      return found[0].every(Number.isFinite);
    },
    values: async (designs) => designs.map((design) => surfaces.map((surface) => surface.mean(design))),
  };
}
