import type { Evaluator } from '../../plan/evaluator.js';
import type { Quantities } from '../../plan/quantities.js';
import { GradientService } from '../gradients/gradient-service.js';
import { gradientCost, type GradientSetup } from '../gradients/settings.js';
import { BudgetedEvaluator } from '../method.js';
import { designCube, shareOf, type Coordinates, type Probe } from '../space.js';
import type { Goal, Jacobian, Problem, Traits, Trial } from './problem.js';
import { BudgetSpent } from './search.js';

export function traitsOf(goal: Goal, gradients: GradientSetup): Traits {
  const { variables, model } = gradients.context;
  return {
    start: variables.design.map(shareOf),
    equalities: goal.constraints.map(({ isEquality }) => isEquality),
    costly: model !== undefined,
    slopeCost: gradientCost(gradients, variables.design.length),
  };
}

/** Has the goal worked out at every point. Gives the columns of the objective, and then of each constraint. */
export function addColumns(goal: Goal, quantities: Quantities): string[] {
  const constraints = goal.constraints.map(({ margin }, k) => [`constraint_${k + 1}`, margin] as const);
  return [['objective', goal.objective] as const, ...constraints].map(([label, formula]) =>
    quantities.add(label, formula),
  );
}

export interface NominalParts {
  goal: Goal;
  columns: readonly string[];
  gradients: GradientSetup;
  budget: number;
}

/** Each design is one evaluation, with the random variables at their means. The study has made `earlier` ones. */
export function nominalProblem(
  whole: Evaluator,
  { goal, columns, gradients, budget }: NominalParts,
  earlier = 0,
): Problem {
  const evaluator = new BudgetedEvaluator(whole, budget);
  const space = designCube(gradients.context.variables);
  const [plain, sloped] = [{ ...gradients, method: 'fdm' as const }, gradients].map(
    (setup) => new GradientService(evaluator, setup, space),
  );
  const signOf = (row: number): number => (row === 0 && goal.sense === 'maximize' ? -1 : 1);
  /** Those from which gradients can be had. */
  const probes = new WeakMap<Trial, Probe>();

  async function evaluate(points: readonly Coordinates[], forSlopes: boolean): Promise<Trial[]> {
    const before = earlier + evaluator.used;
    return (await (forSlopes ? sloped : plain).probe(points)).map((probe, k) => {
      const { at, values, failure } = probe;
      const [objective, ...constraints] = columns.map((name, row) => signOf(row) * values.get(name)!);
      const trial = { at, objective, constraints, failure, values, evaluation: before + k + 1 };
      if (forSlopes || gradients.method === 'fdm') probes.set(trial, probe);
      return trial;
    });
  }

  async function slopes(trials: readonly Trial[]): Promise<(Jacobian | undefined)[]> {
    const unprepared = trials.filter((trial) => !probes.has(trial));
    if (unprepared.length > evaluator.remaining) throw new BudgetSpent();
    (await sloped.probe(unprepared.map(({ at }) => at))).forEach((probe, k) => probes.set(unprepared[k], probe));
    return (await sloped.gradients(trials.map((trial) => probes.get(trial)!))).map((found) => {
      const rows = found && columns.map((name, row) => found.get(name)!.map((slope) => signOf(row) * slope));
      return rows?.flat().every(Number.isFinite) ? rows : undefined;
    });
  }

  return { ...traitsOf(goal, gradients), remaining: () => evaluator.remaining, evaluate, slopes };
}
