import type { Interval } from '../../../src/maths/intervals.js';
import { normalCdf } from '../../../src/maths/standard-normal.js';
import type { CriterionColumns } from '../../methods/reliability/limit-state.js';
import { RandomSpace } from '../../plan/variables/spaces.js';
import { nominalPoint, type Variables } from '../../plan/variables/variables.js';
import { named } from '../../plan/formulas/expression.js';
import type { MeshControl } from '../../running/mesh/mesh-control.js';
import { allSteps, randomSteps } from '../../running/mesh/steps.js';
import { betaWithin, failureOnConvergedMesh, MeshedCriterion } from '../mesh-probability.js';
import type { WindowFindings } from './findings.js';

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
