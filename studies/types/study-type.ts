import type { z } from 'zod';
import type { MeshFindings } from '../../src/refinement/findings.js';
import { formulaText, wholeNumber } from '../../src/text/yaml-schema.js';
import type { MethodResult, MethodSession, PreparedMethod, StudyContext } from '../methods/method.js';
import { nominalPoint, type Variables } from '../plan/variables/variables.js';
import type { MeshEstimate } from '../running/mesh/estimate.js';
import type { MeshControl } from '../running/mesh/mesh-control.js';
import { allSteps, designSteps, randomSteps } from '../running/mesh/steps.js';

/** The keys of the `study` block that every type takes, besides `type`. */
export const COMMON_SHAPE = {
  seed: wholeNumber(0, 2 ** 32 - 1)
    .default(1)
    .describe('The same seed gives the same result, for any number of jobs.'),
  max_evaluations: wholeNumber(1)
    .default(Infinity)
    .describe('The budget, with the runs for differences and checks. Default: by the method; `study check` shows it'),
};

export type Settings<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape & typeof COMMON_SHAPE>>;

/** What a study type has beyond its methods: the mesh, and the study's folder. */
export interface Session extends MethodSession {
  /** Absent where there is no mesh, or it is fixed. */
  mesh?: MeshControl;
  secondModel(): Promise<Pick<Session, 'evaluator' | 'mesh'> & { description: string }>;
  /** Puts the deck of the design that the study recommends in its folder. Gives the file's name, if it has a folder. */
  keepDeck(text: string): string | undefined;
}

export interface BaseFindings extends MethodResult {
  /** With `mesh: auto` or `check`. */
  mesh?: MeshFindings;
}

export type StudyRun<Findings> = PreparedMethod<Findings, Session>;

export interface PreparedStudy<Findings> extends StudyRun<Findings> {
  type: string;
  seed: number;
  budget: number;
}

export interface StudyType<Shape extends z.ZodRawShape, Findings extends BaseFindings> {
  /** Its own keys in the `study` block. */
  shape: Shape;
  /** Whether its methods may ask for `guideOf`. */
  takesGuide?: boolean;
  /** Checks the settings against the rest of the plan. Gives nothing only after reporting a mistake. */
  prepare(settings: Settings<Shape>, context: StudyContext): StudyRun<Findings> | undefined;
  /** The answer in plain words, as lines. */
  summarize(findings: Findings): string[];
}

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
    const [findings, estimate] = await mesh.withEstimate(
      () => study.run(session),
      point,
      wantsSlopes ? steps : undefined,
    );
    const carried = typeof estimate === 'string' ? {} : carry?.(findings, estimate);
    return { ...findings, mesh: { ...mesh.findings(estimate), ...carried } };
  }
  return { ...study, run };
}

export function requireResponses({ responses, source }: StudyContext): void {
  if (responses.length > 0) return;
  source.report(['responses'], "this study has nothing to work out; add a responses block with lines 'name: formula'");
}

export const FAILURE_KEY = formulaText('a comparison that is true for a bad part, such as thinning >= 0.2').describe(
  'A comparison that is true for a bad part, or several joined by `and`, `or` and `not`.',
);
