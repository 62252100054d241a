// Reliability methods estimate pf = P[g(u) <= 0], where u holds independent standard normal coordinates and g is the
// margin of the plan's criterion. Phi and phi are the standard normal distribution and density, and beta = -Phi^-1(pf).
import { transposed, type Vector } from '../../../src/maths/dense.js';
import { BATCH_SIZE, type Batch } from '../../plan/evaluator.js';
import type { Expression } from '../../plan/formulas/expression.js';
import { marginOf } from '../../plan/formulas/margin.js';
import type { Quantities } from '../../plan/quantities.js';
import type { RandomSpace } from '../../plan/variables/variables.js';
import type { BudgetedEvaluator } from '../method.js';
import { combined, modesOf, type ModeTree } from './modes.js';

/** A point in independent standard normal coordinates, and what became of its part. */
export interface Trial {
  u: Vector;
  /** At most 0 exactly where the part fails. Minus infinity where the evaluation gave no answer. */
  margin: number;
  /** Each mode's margin. Absent where the evaluation gave no answer. */
  modes?: Vector;
}

/** All that the methods see of a problem. A surrogate can stand in for the model behind it. */
export interface LimitState {
  dimension: number;
  tree: ModeTree;
  /** Evaluations that may still be asked for. */
  readonly remaining: number;
  evaluate(points: readonly Vector[]): Promise<Trial[]>;
}

/** Where a batch holds a criterion and its modes. */
export interface CriterionColumns {
  criterion: string;
  modes: string[];
  tree: ModeTree;
}

export const fails = ({ margin }: Trial): boolean => margin <= 0;

export const hasAnswer = ({ modes }: Trial): boolean => modes !== undefined;

export function addCriterion(quantities: Quantities, criterion: Expression, label = 'failure'): CriterionColumns {
  const { formulas, tree } = modesOf(marginOf(criterion, quantities.formulas), quantities.formulas);
  const suffix = (index: number): string => (formulas.length > 1 ? `_${index + 1}` : '');
  return {
    criterion: quantities.add(label, criterion),
    modes: formulas.map((formula, index) => quantities.add(`${label}_margin${suffix(index)}`, formula)),
    tree,
  };
}

export function trialsOf({ values, failures }: Batch, columns: CriterionColumns, points: readonly Vector[]): Trial[] {
  const met = values.get(columns.criterion)!;
  return transposed(columns.modes.map((name) => values.get(name)!)).map((modes, row) => {
    if (failures.has(row)) return { u: points[row], margin: -Infinity };
    // A margin of exactly 0 is a good part where the comparison is strict.
    return { u: points[row], margin: combined(columns.tree, modes) || (met[row] ? 0 : Number.MIN_VALUE), modes };
  });
}

/** The plan's own criterion. */
export class ModelLimitState implements LimitState {
  readonly dimension: number;
  readonly tree: ModeTree;

  constructor(
    readonly evaluator: BudgetedEvaluator,
    readonly space: RandomSpace,
    readonly columns: CriterionColumns,
  ) {
    this.dimension = space.dimension;
    this.tree = columns.tree;
  }

  get remaining(): number {
    return this.evaluator.remaining;
  }

  get used(): number {
    return this.evaluator.used;
  }

  /** The same, for a step that may take only so many evaluations. */
  within(budget: number): ModelLimitState {
    return new ModelLimitState(this.evaluator.part(budget), this.space, this.columns);
  }

  async evaluate(points: readonly Vector[]): Promise<Trial[]> {
    const trials: Trial[] = [];
    for (let start = 0; start < points.length; start += BATCH_SIZE) {
      const some = points.slice(start, start + BATCH_SIZE);
      trials.push(...trialsOf(await this.evaluator.evaluate(this.space.points(transposed(some))), this.columns, some));
    }
    return trials;
  }
}
