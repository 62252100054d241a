import type { Generator } from '../designs/generator.js';
import type { Trial } from './problem.js';
import type { Search } from './search.js';

export interface Controls {
  generator: Generator;
  /** A local method stops at steps shorter than this share of each variable's range. */
  tolerance: number;
  /** How many designs a method that is free to choose evaluates at a time. It never depends on the number of jobs. */
  batch?: number;
}

/** One descent from a design that has values, to where its steps become too short. Gives the design at which it ended. */
export type Descent = (search: Search, from: Trial, tolerance: number, isRepeat: boolean) => Promise<Trial>;

export interface LocalMethod {
  descend: Descent;
  usesGradients: boolean;
}

export interface GlobalMethod {
  /** Searches the whole cube with about this many evaluations. */
  explore(search: Search, evaluations: number, controls: Controls): Promise<void>;
  /** Evaluations for each variable, where the plan sets no budget. */
  effort: { formulas: number; model: number };
}
