// The statistics at a design, carried over to a converged mesh.
import { norm } from '../../../src/maths/dense.js';
import type { Interval } from '../../../src/maths/intervals.js';
import { normalCdf } from '../../../src/maths/standard-normal.js';
import type { ConvergedFigure } from '../../../src/refinement/findings.js';
import type { Checked } from '../../methods/robust/check.js';
import type { Term, TermGoal } from '../../methods/robust/terms.js';
import type { RandomSpace } from '../../plan/variables/spaces.js';
import type { MeshEstimate } from '../../running/mesh/estimate.js';
import { named } from '../../plan/formulas/expression.js';
import type { Estimated, MeshControl } from '../../running/mesh/mesh-control.js';
import { betaWithin, linearized, MeshedCriterion } from '../mesh-probability.js';
import type { BaseFindings } from '../study-type.js';
import type { ScatterFindings } from './findings.js';

function convergedTerm(
  term: Term,
  { value, interval }: Checked,
  estimate: MeshEstimate,
  space: RandomSpace,
): ConvergedFigure {
  if (term.kind === 'beta') {
    const criterion = new MeshedCriterion({ formulas: term.columns.modes.map(named), tree: term.columns.tree }, space);
    const shares = interval.toReversed().map((beta) => normalCdf(-beta)) as Interval;
    const carried = criterion.carry(estimate, normalCdf(-value), shares);
    return {
      converged: betaWithin(carried.converged),
      interval: carried.interval.toReversed().map(betaWithin) as Interval,
    };
  }
  const formula = named(term.column);
  const [seen, converged] = (['seen', 'converged'] as const).map((which) =>
    linearized(estimate, formula, which, space),
  );
  if (term.kind === 'std') {
    const [factor, error] = [norm(converged.gradient) / norm(seen.gradient) || 1, estimate.parts.slopeError];
    return {
      converged: factor * value,
      interval: [factor * (1 - error) * interval[0], factor * (1 + error) * interval[1]],
    };
  }
  const [shift, { error }] = [converged.value - seen.value, estimate.limitOf(formula)];
  return { converged: value + shift, interval: [interval[0] + shift - error, interval[1] + shift + error] };
}

/** Takes an estimate at the best design, and the scatter there. With `auto`, the intervals widen by the mesh's error. */
export function withMeshError<Findings extends BaseFindings & { scatter: ScatterFindings }>(
  findings: Findings,
  goal: TermGoal,
  { mesh, estimate, space }: { mesh: MeshControl; estimate: Estimated; space: RandomSpace },
): Findings {
  if (typeof estimate === 'string') return { ...findings, mesh: mesh.findings(estimate) };
  const { statistics } = findings.scatter;
  const figures = statistics.map(({ estimate: searched, checked: value = searched, interval = [value, value] }, k) =>
    convergedTerm(goal.terms[k], { value, interval }, estimate, space),
  );
  const values = figures.map(({ converged }) => converged);
  const marginsAt = (each: number[]): number[] => goal.rows(estimate.point, each, 'written').slice(1);
  const ends = figures.map(({ interval }, k) => interval.map((end) => marginsAt(values.with(k, end))));
  const constraints = marginsAt(values).map((excess, row) => {
    const { text: constraint, isEquality } = goal.goal.constraints[row];
    const error = ends.reduce(
      (sum, [low, high]) => sum + Math.max(...[low, high].map((end) => Math.abs(end[row] - excess))),
      0,
    );
    const margin = 0 - (isEquality ? Math.abs(excess) : excess);
    return { constraint, margin, error, satisfied: margin >= -error };
  });
  const widened = statistics.map((each, k) => ({ ...each, interval: each.interval && figures[k].interval }));
  return {
    ...findings,
    scatter: { ...findings.scatter, statistics: mesh.mode === 'auto' ? widened : statistics },
    mesh: {
      ...mesh.findings(estimate),
      statistics: Object.fromEntries(statistics.map(({ statistic }, k) => [statistic, figures[k]])),
      constraints,
      confirmed: constraints.length > 0 ? constraints.every(({ satisfied }) => satisfied) : undefined,
    },
  };
}
