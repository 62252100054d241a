// Carries a design's gain, constraints and statistics over to a converged mesh.
import { norm } from '../../../src/maths/dense.js';
import type { Interval } from '../../../src/maths/intervals.js';
import { normalCdf } from '../../../src/maths/standard-normal.js';
import type { ConvergedFigure, MeshFindings } from '../../../src/refinement/findings.js';
import type { StudyContext } from '../../methods/method.js';
import type { NominalParts } from '../../methods/optimize/nominal-problem.js';
import type { Trial } from '../../methods/optimize/problem.js';
import type { Search } from '../../methods/optimize/search.js';
import type { Checked } from '../../methods/robust/check.js';
import type { Term, TermGoal } from '../../methods/robust/terms.js';
import { named } from '../../plan/formulas/expression.js';
import { nominalPoint, type Point, type RandomSpace } from '../../plan/variables/variables.js';
import type { FormulaLimit, MeshEstimate } from '../../running/mesh/estimate.js';
import type { Estimated, MeshControl } from '../../running/mesh/mesh-control.js';
import { betaWithin, linearized, MeshedCriterion } from '../mesh-probability.js';
import type { BaseFindings } from '../study-type.js';
import type { ScatterFindings } from './findings.js';

export function pointOf({ values }: Trial, { variables }: StudyContext): Point {
  return new Map([...nominalPoint(variables).keys()].map((name) => [name, values.get(name)!]));
}

/** Of the objective, and then of each constraint. */
export const meshLimitsOf = (estimate: MeshEstimate, { columns }: NominalParts): FormulaLimit[] =>
  columns.map((name) => estimate.limitOf(named(name)));

export function meshFindingsOf(
  mesh: MeshControl,
  best: Estimated,
  initial: Estimated,
  parts: NominalParts,
  { ranking }: Search,
): MeshFindings {
  const findings = mesh.findings(best);
  if (typeof best === 'string') return findings;
  const { sense, constraints: written } = parts.goal;
  // A check finds a limit broken only beyond doubt: a search on the given mesh ends right on its limits.
  const holds = ({ converged, error }: FormulaLimit, k: number): boolean =>
    written[k].isEquality
      ? Math.abs(converged) <= error + ranking.precision * ranking.scale(k + 1)
      : converged <= (mesh.mode === 'check' ? error : 0);
  const [objective, ...margins] = meshLimitsOf(best, parts);
  const constraints = margins.map((each, k) => ({
    constraint: written[k].text,
    margin: 0 - (written[k].isEquality ? Math.abs(each.converged) : each.converged),
    error: each.error,
    satisfied: holds(each, k),
  }));
  const isFeasible = constraints.every(({ satisfied }) => satisfied);
  if (typeof initial === 'string') return { ...findings, constraints, confirmed: isFeasible };
  const [before, ...marginsBefore] = meshLimitsOf(initial, parts);
  const rise = objective.converged - before.converged;
  const gain = {
    converged: sense === 'maximize' ? rise : 0 - rise,
    error: initial === best ? 0 : objective.error + before.error,
  };
  const confirmed =
    isFeasible &&
    (gain.converged >= 0 ||
      marginsBefore.some(({ converged }, k) => (written[k].isEquality ? !holds(marginsBefore[k], k) : converged > 0)));
  return { ...findings, initial: mesh.findings(initial).responses, gain, constraints, confirmed };
}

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
