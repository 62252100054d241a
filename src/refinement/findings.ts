// What a run or a study tells of its mesh's error.
import type { Interval } from '../maths/intervals.js';
import type { Limit } from './extrapolate.js';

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

export function meshResponse(
  { converged, error, onMesh, scale, converges }: Limit & { onMesh: number },
  tolerance: number,
): MeshResponse {
  return {
    converged,
    error,
    on_mesh: onMesh,
    differs: Math.abs(onMesh - converged) > Math.max(error, NOTABLE * scale),
    within_tolerance: converges && error <= tolerance * scale,
    converges,
  };
}
