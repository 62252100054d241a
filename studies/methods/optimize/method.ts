import { transposed } from '../../../src/maths/dense.js';
import type { Generator } from '../../../src/maths/generator.js';
import { normalQuantile } from '../../../src/maths/standard-normal.js';
import { optimizedLatinHypercube } from '../designs/latin-hypercube.js';
import type { Coordinates } from '../space.js';
import { clamped, type Trial } from './problem.js';
import type { Search } from './search.js';

export interface Controls {
  generator: Generator;
  /** A local method stops at steps shorter than this share of each variable's range. */
  tolerance: number;
  /** How many designs a method that is free to choose evaluates at a time. It never depends on the number of jobs. */
  batch?: number;
}

export interface LocalMethod {
  /** From a design that has values, to where its steps become too short. Gives the design at which it ended. */
  descend(search: Search, from: Trial, controls: Controls, isRepeat: boolean): Promise<Trial>;
  usesGradients: boolean;
  /** It steps by a model of all runs so far. So it can do without a gradient, and goes on from an earlier search in few runs. */
  isModelBased?: boolean;
}

export interface GlobalMethod {
  /** Searches the whole cube with about this many evaluations. */
  explore(search: Search, evaluations: number, controls: Omit<Controls, 'tolerance'>): Promise<void>;
  /** Evaluations for each variable, where the plan sets no budget. */
  budgetPerVariable: { formulas: number; model: number };
}

/** The first steps of NLopt's methods without gradients. Taken together here, they run in parallel. */
export function firstSteps({ at }: Trial): Coordinates[] {
  return at.map((value, axis) => {
    const step = [1 - value, value].reduce((most, gap) => (gap > 0 && gap < most ? 0.75 * gap : most), 0.25);
    return at.with(axis, value + step <= 1 ? value + step : value - step);
  });
}

/** A Latin hypercube. */
export function spreadPoints(dimension: number, count: number, generator: Generator): Coordinates[] {
  if (count < 2) return Array.from({ length: count }, () => Array.from(generator.uniforms(dimension)));
  return transposed(optimizedLatinHypercube.points(dimension, count, generator)(count)).map((point) => [...point]);
}

/** A normal draw round a point. What falls outside the cube lands on its faces, where optima often lie. */
export function pointNear(centre: Coordinates, radius: number, generator: Generator): Coordinates {
  return clamped(centre.map((value) => value + radius * normalQuantile(generator.uniform())));
}

export const pointsNear = (centre: Coordinates, radius: number, count: number, generator: Generator): Coordinates[] =>
  Array.from({ length: count }, () => pointNear(centre, radius, generator));

/** Designs all over the cube. A search's first ones include the plan's initial design. */
export function cubePoints(search: Search, count: number, generator: Generator): Coordinates[] {
  const start = search.trials.length === 0 ? [search.problem.start] : [];
  return [...start, ...spreadPoints(search.dimension, count - start.length, generator)];
}

/** A search's first such sample sets the scales. */
export async function sampleCube(search: Search, count: number, generator: Generator): Promise<Trial[]> {
  const sample = await search.evaluate(cubePoints(search, count, generator));
  search.ranking.measureSample(sample);
  return sample;
}

export const between = (least: number, wanted: number, most: number): number =>
  Math.max(least, Math.min(most, Math.round(wanted)));

/** Gives a function that tells how many of these evaluations are left. */
export function countdown({ problem }: Search, evaluations: number): () => number {
  const floor = problem.remaining() - evaluations;
  return () => problem.remaining() - floor;
}
