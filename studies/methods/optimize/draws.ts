import { DESIGNS } from '../designs/designs.js';
import type { Generator } from '../designs/generator.js';
import { normalQuantile } from '../../../src/maths/normal-quantile.js';
import type { Coordinates } from '../gradients/space.js';
import { clamped, type Trial } from './problem.js';
import type { Search } from './search.js';

/** A Latin hypercube. */
export function spreadPoints(dimension: number, count: number, generator: Generator): Coordinates[] {
  if (count < 2) return Array.from({ length: count }, () => Array.from(generator.uniforms(dimension)));
  const columns = DESIGNS.lhs.points(dimension, count, generator)(count);
  return Array.from({ length: count }, (_, row) => columns.map((column) => column[row]));
}

/** A normal draw round a point. What falls outside the cube lands on its faces, where optima often lie. */
export function pointNear(centre: Coordinates, radius: number, generator: Generator): Coordinates {
  return clamped(centre.map((value) => value + radius * normalQuantile(generator.uniform())));
}

/** Designs all over the cube. A search's first such sample holds the plan's initial design, and sets the scales. */
export async function sampleCube(search: Search, count: number, generator: Generator): Promise<Trial[]> {
  const start = search.trials.length === 0 ? [search.problem.start] : [];
  const sample = await search.evaluate([...start, ...spreadPoints(search.dimension, count - start.length, generator)]);
  search.judge.measureSample(sample);
  return sample;
}

export const between = (least: number, wanted: number, most: number): number =>
  Math.max(least, Math.min(most, Math.round(wanted)));

/** Gives a function that tells how many of these evaluations are left. */
export function allowance({ problem }: Search, evaluations: number): () => number {
  const floor = problem.remaining - evaluations;
  return () => problem.remaining - floor;
}
