import type { MessageGroup } from './running/evaluation/tally.js';
import type { Findings } from './study-types.js';

/** result.json. It holds no time or machine, so a plan and a seed give it bit for bit. */
export type StudyResult = Findings & {
  title?: string;
  /** What was run, in words. Absent in a study of formulas alone. */
  model?: string;
  /** Of numpress. */
  version: string;
  seed: number;
  evaluations: number;
  /** How many of them came from the journal. */
  reused_evaluations: number;
  failed_evaluations: number;
  failure_reasons: MessageGroup[];
  warnings: string[];
};

/** Whether the study stopped short of its aim, or rests on failed evaluations. */
export function needsAttention({ status, failed_evaluations }: StudyResult): boolean {
  return failed_evaluations > 0 || (status !== 'completed' && status !== 'converged');
}
