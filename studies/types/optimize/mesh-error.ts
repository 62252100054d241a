// What estimates at the initial and the best design say of the gain and the constraints.
import type { MeshFindings } from '../../../src/refinement/findings.js';
import type { StudyContext } from '../../methods/method.js';
import type { NominalParts } from '../../methods/optimize/nominal-problem.js';
import type { Trial } from '../../methods/optimize/problem.js';
import type { Search } from '../../methods/optimize/search.js';
import { nominalPoint, type Point } from '../../plan/variables/variables.js';
import type { FormulaLimit, MeshEstimate } from '../../running/mesh/estimate.js';
import { named } from '../../plan/formulas/expression.js';
import type { Estimated, MeshControl } from '../../running/mesh/mesh-control.js';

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
