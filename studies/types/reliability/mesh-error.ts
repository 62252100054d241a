import type { MeshFindings } from '../../running/mesh/findings.js';
import type { Estimated, MeshControl } from '../../running/mesh/mesh-control.js';
import type { MeshedCriterion } from '../mesh/probability.js';
import type { Interval } from '../../methods/reliability/method.js';

/** A result without an interval of its own is taken to be good within this factor. */
const ROUGHLY = 1.5;

/** The mesh's findings, with the probability for the converged part. `pf` and `interval` are the study's own. */
export function failureOnConvergedMesh(
  mesh: MeshControl,
  estimate: Estimated,
  criterion: MeshedCriterion,
  { pf, interval }: { pf: number; interval?: Interval },
): MeshFindings {
  const findings = mesh.findings(estimate);
  if (typeof estimate === 'string') return findings;
  const carried = criterion.carry(estimate, pf, interval);
  const [low, high] = interval ?? [pf / ROUGHLY, pf * ROUGHLY];
  const isOutside = carried.converged < low || carried.converged > high;
  const moved = Object.values(findings.responses).some(({ differs }) => differs);
  const isCorrected = estimate.parts.seen === estimate.parts.converged;
  const isSure = pf < carried.interval[0] || pf > carried.interval[1];
  return {
    ...findings,
    pf: carried.converged,
    interval: carried.interval,
    pf_differs: !isCorrected && isOutside && (isSure || (moved && mesh.mode === 'check')),
  };
}
