import type { Evaluator } from '../../plan/evaluator.js';
import type { Quantities } from '../../plan/quantities.js';
import { doubtedAxes, GradientService, readOutputs } from '../gradients/gradient-service.js';
import { gradientCost, type GradientSetup } from '../gradients/settings.js';
import { BudgetedEvaluator } from '../method.js';
import { designCube, pointsAt, shareOf, type Coordinates, type Probe } from '../space.js';
import type { Sample } from '../surrogates/cokriging.js';
import type { Goal, Jacobian, OutputSpace, Problem, Traits, Trial } from './problem.js';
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
  /** Whether to leave out the derivatives of `doubtedAxes`. */
  dropsDoubtful?: boolean;
  /** Each problem adds a map of what its runs gave. The model may be corrected from one problem to the next. */
  history: Map<Probe, Sample>[];
}

/** Each design is one evaluation, with the random variables at their means. The study has made `earlier` ones. */
export function nominalProblem(
  whole: Evaluator,
  { goal, columns, gradients, budget, dropsDoubtful, history }: NominalParts,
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
  const samples = new Map<Probe, Sample>();
  const past = history.flatMap((each, k) => [...each.values()].map((sample) => ({ ...sample, era: k + 1 })));
  history.push(samples);

  function record(probe: Probe, more?: Pick<Sample, 'slopes' | 'isGuide'>): Sample | undefined {
    const { at, run, failure } = probe;
    if (!run || failure !== undefined) return undefined;
    samples.set(probe, { at, outputs: readOutputs(run.job, run.output.outputs, false), ...more });
    return samples.get(probe);
  }

  async function evaluate(points: readonly Coordinates[], forSlopes: boolean): Promise<Trial[]> {
    const before = earlier + evaluator.used;
    const preparesSlopes = forSlopes && !gradients.isGuided;
    return (await (preparesSlopes ? sloped : plain).probe(points)).map((probe, k) => {
      const { at, values, failure } = probe;
      const [objective, ...constraints] = columns.map((name, row) => signOf(row) * values.get(name)!);
      const trial = {
        at,
        objective,
        constraints,
        failure,
        values,
        outputs: record(probe)?.outputs,
        evaluation: before + k + 1,
      };
      if (preparesSlopes || gradients.method === 'fdm') probes.set(trial, probe);
      return trial;
    });
  }

  async function slopes(trials: readonly Trial[]): Promise<(Jacobian | undefined)[]> {
    const unprepared = trials.filter((trial) => !probes.has(trial));
    if (unprepared.length > evaluator.remaining) throw new BudgetSpent();
    (await sloped.probe(unprepared.map(({ at }) => at))).forEach((probe, k) => probes.set(unprepared[k], probe));
    const prepared = trials.map((trial) => probes.get(trial)!);
    return (await sloped.outputSlopes(prepared)).map((byAxis, k) => {
      if (!byAxis?.flat().every(Number.isFinite)) return undefined;
      const dropped = dropsDoubtful ? doubtedAxes(prepared[k]) : [];
      const sound = byAxis.map((each, axis) => (dropped.includes(axis) ? undefined : each));
      if (!sound.some(Boolean)) return undefined;
      record(prepared[k], { slopes: sound, isGuide: gradients.isGuided });
      const found = sloped.gradientsOf(
        prepared[k],
        sound.map((each, axis) => each ?? byAxis[axis].map(() => 0)),
      );
      const rows = columns.map((name, row) => found.get(name)!.map((slope) => signOf(row) * slope));
      return rows.flat().every(Number.isFinite) ? rows : undefined;
    });
  }

  const outputs: OutputSpace = {
    samples: () => [...samples.values(), ...past],
    outputsOf: (trial) => trial.outputs!,
    rowsAt(points, byPoint) {
      const byOutput = byPoint[0].map((_, k) => Float64Array.from(byPoint, (each) => each[k]));
      const { values } = gradients.context.quantities.evaluate(pointsAt(space, points), byOutput);
      return points.map((_, k) => columns.map((name, row) => signOf(row) * values.get(name)![k]));
    },
  };

  return {
    ...traitsOf(goal, gradients),
    remaining: () => evaluator.remaining,
    evaluate,
    slopes,
    outputs: gradients.context.model && outputs,
  };
}
