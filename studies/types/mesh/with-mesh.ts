import type { BaseFindings, Session, StudyRun } from '../study-type.js';
import { nominalPoint, type Variables } from '../../plan/variables/variables.js';
import type { MeshEstimate } from '../../running/mesh/estimate.js';
import type { MeshFindings } from '../../running/mesh/findings.js';
import { allSteps, designSteps, randomSteps } from '../../running/mesh/steps.js';

const STEPS = { random: randomSteps, design: designSteps, both: allSteps };

/** The same study, for a converged mesh or with a check of its own, round the nominal point. */
export function withMesh<Findings extends BaseFindings>(
  study: StudyRun<Findings>,
  variables: Variables,
  over: keyof typeof STEPS,
  /** What else the mesh's error does to the findings. With it, a check measures slopes too. */
  carry?: (findings: Findings, estimate: MeshEstimate) => Partial<MeshFindings>,
): StudyRun<Findings> {
  async function run(session: Session): Promise<Findings> {
    const { mesh } = session;
    if (!mesh) return study.run(session);
    const point = nominalPoint(variables);
    const steps = STEPS[over](variables, point);
    const wantsSlopes = mesh.mode === 'auto' || carry !== undefined;
    const [findings, estimate] = await mesh.around(() => study.run(session), point, wantsSlopes ? steps : undefined);
    const carried = typeof estimate === 'string' ? {} : carry?.(findings, estimate);
    return { ...findings, mesh: { ...mesh.findings(estimate), ...carried } };
  }
  return { ...study, run };
}
