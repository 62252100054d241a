// Design under scatter: the goal holds statistics over the random variables u, such as mean(y), std(y) and beta(g <=
// 0), which depend on the design x. An approach estimates them for the optimizer.
import type { Generator } from '../../../src/maths/generator.js';
import type { Batch, Points } from '../../plan/evaluator.js';
import type { GradientSetup } from '../gradients/settings.js';
import type { BudgetedEvaluator } from '../method.js';
import { BudgetSpent } from '../optimize/search.js';
import type { Proposal } from '../reliability/sampling/importance-sampling.js';
import { designCube, pointsAt, type Coordinates, type JointSpace } from '../space.js';
import type { Term } from './terms.js';

export interface ScatterProblem {
  terms: readonly Term[];
  space: JointSpace;
  evaluator: BudgetedEvaluator;
  generator: Generator;
  costly: boolean;
  gradients: GradientSetup;
  /** Parts for each design, where an approach samples. */
  samples: number;
}

/** A way to put a value on every term at any design. Its methods throw `BudgetSpent`. */
export interface Approach {
  /** Whether `values` runs the model. If not, it is cheap and smooth. */
  runs: boolean;
  /** Whether `values` is as good everywhere as it will ever be, so that one search is enough. */
  final?: boolean;
  /** Makes the values right about this design. Gives whether they can be trusted there. */
  refine(design: Coordinates): Promise<boolean>;
  /** For each design, each term's value, which is NaN where evaluations failed. Probabilities are given as beta. */
  values(designs: readonly Coordinates[]): Promise<number[][]>;
  /** Where the failures of a term lay at the last design refined. */
  proposal?(term: number): Proposal | undefined;
}

export function evaluateWithin({ evaluator }: Pick<ScatterProblem, 'evaluator'>, points: Points): Promise<Batch> {
  if (points.count > evaluator.remaining) throw new BudgetSpent();
  return evaluator.evaluate(points);
}

/** With the random variables at their means. */
export function nominalBatch(
  scatter: Pick<ScatterProblem, 'evaluator' | 'space'>,
  designs: readonly Coordinates[],
): Promise<Batch> {
  return evaluateWithin(scatter, pointsAt(designCube(scatter.space.variables), designs));
}
