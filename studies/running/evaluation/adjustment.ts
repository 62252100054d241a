import type { MeshChoice } from '../../../src/refinement/grading.js';
import type { Column } from '../../plan/formulas/interpreter.js';
import { outputKey, smoothKey, type Job, type Outcome, type Outputs } from '../../plan/job.js';
import type { Points, RunRequests } from '../../plan/evaluator.js';

/** The mesh that evaluations run on, and what brings their outputs to those of a converged one. */
export interface Adjustment {
  mesh?: MeshChoice;
  /** A column for each of the plan's calls. */
  offsets(points: Points): Column[];
}

function shifted(outputs: Outputs, job: Job, offsets: readonly Column[], row: number): Outputs {
  const result = { ...outputs };
  job.outputs.forEach((request, k) => {
    for (const key of [outputKey(request), smoothKey(request)]) {
      const value = outputs[key];
      if (typeof value === 'number') result[key] = value + offsets[k][row];
    }
  });
  return result;
}

/** For the runs of one batch. The journal keeps their outputs as they came, so a new correction costs no run. */
export function adjuster(
  adjustment: Adjustment | undefined,
  points: Points,
  { nearby = [] }: RunRequests = {},
): (row: number, job: Job, outcome: Outcome) => Outcome {
  if (!adjustment) return (_row, _job, outcome) => outcome;
  const [own, ...near] = [points, ...nearby].map(adjustment.offsets);
  return (row, job, outcome) =>
    'failure' in outcome
      ? outcome
      : {
          ...outcome,
          outputs: shifted(outcome.outputs, job, own, row),
          nearby_outputs: outcome.nearby_outputs?.map((outputs, k) => shifted(outputs, job.nearby![k], near[k], row)),
        };
}
