import { z } from 'zod';
import type { Interval } from '../../../src/maths/intervals.js';
import { normalCdf } from '../../../src/maths/standard-normal.js';
import { spelledAs } from '../../../src/text/names.js';
import { expecting, numberBetween, wholeNumber } from '../../../src/text/yaml-schema.js';
import { BudgetedEvaluator, type StudyContext } from '../../methods/method.js';
import { addCriterion, type CriterionColumns } from '../../methods/reliability/limit-state.js';
import { JointSpace } from '../../methods/space.js';
import { learnWindow, LEAST_RUNS } from '../../methods/window/learned.js';
import { sampleWindow } from '../../methods/window/window.js';
import { named } from '../../plan/formulas/expression.js';
import { marginOf } from '../../plan/formulas/margin.js';
import { nominalPoint, RandomSpace, type Variables } from '../../plan/variables/variables.js';
import type { MeshControl } from '../../running/mesh/mesh-control.js';
import { allSteps, randomSteps } from '../../running/mesh/steps.js';
import { betaWithin, failureOnConvergedMesh, MeshedCriterion } from '../mesh-probability.js';
import { FAILURE_KEY, type StudyType } from '../study-type.js';
import { findingsOf, summarizeWindow, type WindowFindings } from './findings.js';

const NAMES = 'two design variables, as [holder_force, die_radius]';

const shape = {
  failure: FAILURE_KEY,
  axes: z
    .array(z.string(expecting(NAMES)), expecting(NAMES))
    .optional()
    .describe("Two design variables. Others stay at their initial values. Default: the plan's two"),
  grid: wholeNumber(2, 101).default(21).describe('Points along each axis.'),
  samples: wholeNumber(16, 65_536).default(1024).describe('Parts at each point.'),
  target: numberBetween(0, 1).default(0.99).describe('The share of good parts that counts as inside the window.'),
};

const USUAL_MOST_RUNS = 200;

/** The axes become the only design variables; the others stay at their initial values. */
function withAxes(axes: string[] | undefined, { variables, source }: StudyContext): Variables | undefined {
  const names = variables.design.map(({ name }) => name);
  const chosen = axes?.map((name) => spelledAs(name, names)) ?? names;
  if (chosen.length !== 2 || chosen[0] === chosen[1] || !chosen.every((name) => names.includes(name))) {
    const advice =
      names.length < 2
        ? 'give two variables a range, as {lower: 4, upper: 10}'
        : `write 'axes: [a, b]' with two of ${names.join(', ')}`;
    source.report(['study', 'axes'], `a process window needs two design variables; ${advice}`);
    return undefined;
  }
  const held = variables.design.filter(({ name }) => !chosen.includes(name));
  return {
    ...variables,
    constants: new Map([...variables.constants, ...held.map(({ name, initial }) => [name, initial] as const)]),
    design: chosen.map((name) => variables.design[names.indexOf(name)]),
  };
}

/** The probability of a good part, over two design variables. */
export const windowStudy: StudyType<typeof shape, WindowFindings> = {
  shape,
  summarize: summarizeWindow,
  prepare({ failure, axes, grid, samples, target, max_evaluations: budget }, context) {
    const { source, quantities, costly } = context;
    const criterion = quantities.read(failure, ['study', 'failure'], (read) => marginOf(read, quantities.formulas));
    const variables = withAxes(axes, context);
    if (context.variables.random.length === 0) {
      source.report(['variables'], 'a process window needs scatter; give at least one variable a distribution');
    }
    if (budget < LEAST_RUNS)
      source.report(['study', 'max_evaluations'], `a process window needs at least ${LEAST_RUNS}; raise it`);
    if ((1 - target) * samples < 2) {
      source.report(
        ['study', 'target'],
        `${samples} samples cannot tell this from 1; raise samples, or ask a reliability study about one design`,
      );
    }
    if (!criterion || !variables) return undefined;
    const columns = addCriterion(quantities, criterion);
    const learned = costly || budget < grid ** 2 * samples;
    const count = learned ? (budget < Infinity ? budget : USUAL_MOST_RUNS) : grid ** 2 * samples;
    const method = learned ? 'surrogate' : 'sampling';
    return {
      method,
      evaluations: { count, exact: !learned },
      run({ evaluator: whole, mesh, generator, warn }) {
        const [space, evaluator] = [new JointSpace(variables), new BudgetedEvaluator(whole, count)];
        const task = { space, columns, grid, samples, evaluator, generator, warn };
        const map = async (): Promise<WindowFindings> => {
          const cells = await (learned ? learnWindow : sampleWindow)(task);
          return { ...findingsOf(cells, task, target), method, failure: `${failure}`.trim() };
        };
        return mesh ? mapWithMesh(mesh, map, variables, columns) : map();
      },
    };
  },
};

const opposite = ([low, high]: Interval): Interval => [1 - high, 1 - low];

/** Maps a window, and measures the mesh's error at its best point. `variables` have the axes as their only design. */
export async function mapWithMesh(
  mesh: MeshControl,
  map: () => Promise<WindowFindings>,
  variables: Variables,
  columns: CriterionColumns,
): Promise<WindowFindings> {
  const start = nominalPoint(variables);
  const first = mesh.mode === 'auto' ? await mesh.correctAt(start, allSteps(variables, start)) : undefined;
  const findings = await map();
  if (typeof first === 'string') return { ...findings, mesh: mesh.findings(first) };

  const { best } = findings;
  const design = variables.design.map(({ name }) => best.variables[name]);
  const point = nominalPoint(variables, design);
  const estimate = await mesh.estimateAt(point, randomSteps(variables, point));
  const criterion = new MeshedCriterion(
    { formulas: columns.modes.map(named), tree: columns.tree },
    new RandomSpace(variables, design),
  );
  const found = failureOnConvergedMesh(mesh, estimate, criterion, {
    pf: 1 - best.probability,
    interval: opposite(best.interval),
  });
  if (mesh.mode === 'check' || typeof estimate === 'string') return { ...findings, mesh: found };

  // Every interval of the map widens by as much of a reliability index as the best point's does.
  const [low, high] = opposite(found.interval!);
  const interval: Interval = [Math.min(low, best.interval[0]), Math.max(high, best.interval[1])];
  const widened = (rows: number[][], shift: number): number[][] =>
    rows.map((row) => row.map((good) => normalCdf(shift - betaWithin(good))));
  const [down, up] = criterion.reach(estimate);
  return {
    ...findings,
    best: { ...best, interval },
    lower: widened(findings.lower, down),
    upper: widened(findings.upper, up),
    mesh: found,
  };
}
