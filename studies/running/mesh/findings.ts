import type { Interval } from '../../../src/maths/intervals.js';
import { operandsOf, type Expression } from '../../plan/formulas/expression.js';
import type { Variables } from '../../plan/variables/variables.js';
import type { Plan } from '../../read-plan.js';
import { named, type Bracket, type MeshEstimate } from './estimate.js';

export interface MeshResponse {
  /** The estimate for a converged mesh, and a bound on its error. */
  converged: number;
  error: number;
  /** On the mesh of the study's own runs, without any correction. */
  on_mesh: number;
  /** Whether that is further from `converged` than the error and the mesh's pattern explain. */
  differs: boolean;
  within_tolerance: boolean;
  /** False where finer meshes do not settle it, as at a neck. `converged` is then only the finest mesh's value. */
  converges: boolean;
}

/** A figure of the study on a converged mesh. Its interval holds the mesh's error, and any error of sampling. */
export interface ConvergedFigure {
  converged: number;
  interval: Interval;
}

export interface MeshFindings {
  mode: 'auto' | 'check';
  tolerance: number;
  /** Of the mesh that the study's own runs took, and of the finest. */
  elements: number;
  finest_elements?: number;
  /** Pilots and finer runs. `evaluations` leaves them out. */
  runs: number;
  /** Why there is no estimate. `responses` is then empty. */
  failure?: string;
  /** The variables where the answer is decided. `responses` are for that point. */
  at?: Record<string, number>;
  responses: Record<string, MeshResponse>;
  /** Of a reliability study, or at a process window's best point: for the converged part. */
  pf?: number;
  interval?: Interval;
  /** Whether that `pf` is outside the interval that the mesh as given has. */
  pf_differs?: boolean;
  /** Of a sample: for each response that has limits, the share of the parts outside them. */
  outside?: Record<string, ConvergedFigure>;
  /** Of a design under scatter: by the names in `scatter.statistics`. */
  statistics?: Record<string, ConvergedFigure>;
  /** Of an optimization. `initial` holds the responses at its start. */
  initial?: Record<string, MeshResponse>;
  gain?: { converged: number; error: number };
  constraints?: { constraint: string; margin: number; error: number; satisfied: boolean }[];
  /** Whether the best design meets its constraints on a converged mesh, and is no worse there than the initial one. */
  confirmed?: boolean;
}

/** Of a response's scale. Two good meshes may differ by this. */
const NOTABLE = 0.02;

export function meshResponse({ converged, error, onMesh, scale, converges }: Bracket, tolerance: number): MeshResponse {
  return {
    converged,
    error,
    on_mesh: onMesh,
    differs: Math.abs(onMesh - converged) > Math.max(error, NOTABLE * scale),
    within_tolerance: converges && error <= tolerance * scale,
    converges,
  };
}

/** The responses, and by their `keys` the outputs that only the study's own formulas read. */
export function judgedFormulas(
  { responses, quantities }: Pick<Plan, 'responses' | 'quantities'>,
  keys: readonly string[],
): Map<string, Expression> {
  const nodes = new Set(responses.map((name) => quantities.formulas.get(name)!));
  for (const node of nodes) for (const operand of operandsOf(node)) nodes.add(operand);
  const read = new Set(keys.filter((_, k) => nodes.has(quantities.outputCalls[k])));
  const others = quantities.outputCalls.map((call, k) => [keys[k], call] as const).filter(([key]) => !read.has(key));
  return new Map<string, Expression>([...responses.map((name) => [name, named(name)] as const), ...others]);
}

export function meshFindings(
  estimate: MeshEstimate | string,
  judged: ReadonlyMap<string, Expression>,
  variables: Variables,
  settings: Pick<MeshFindings, 'mode' | 'tolerance' | 'elements' | 'runs'>,
): MeshFindings {
  if (typeof estimate === 'string') return { ...settings, failure: estimate, responses: {} };
  const { study, finestElements } = estimate.parts;
  const varying = [...variables.design, ...variables.random].map(({ name }) => name);
  const brackets = [...judged].map(([name, formula]) => [name, estimate.bracket(formula)] as const);
  return {
    ...settings,
    elements: study.elements,
    finest_elements: finestElements,
    at: Object.fromEntries(varying.map((name) => [name, estimate.point.get(name)!])),
    responses: Object.fromEntries(
      brackets
        .filter(([, { converged, error, onMesh }]) => Number.isFinite(converged + error + onMesh))
        .map(([name, bracket]) => [name, meshResponse(bracket, settings.tolerance)]),
    ),
  };
}
