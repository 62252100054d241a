import { meshVerdict, meshLines } from '../src/report/mesh-summary.js';
import { counted, grouped } from '../src/text/wording.js';
import type { MessageGroup } from './running/progress.js';
import { summarizeFindings, type Findings } from './study-types.js';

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

export function titled(title: string | undefined, lines: string[]): string {
  return [...(title ? [title, ''] : []), ...lines].join('\n');
}

/** A study's answer in plain words, without its warnings. */
export function summarizeStudy(result: StudyResult): string {
  const { evaluations, reused_evaluations: reused, failed_evaluations: failed, seed } = result;
  const cost = [
    counted(evaluations, 'evaluation'),
    ...(reused ? [`${grouped(reused)} of them from the journal`] : []),
    ...(failed ? [`${grouped(failed)} without an answer`] : []),
  ];
  const model = result.model ? [`Model: ${result.model}.`] : [];
  const paragraphs = [
    meshVerdict(result.mesh, result),
    summarizeFindings(result),
    meshLines(result.mesh),
    [...model, `${cost.join(', ')}; seed ${seed}.`],
  ];
  return titled(result.title, [paragraphs.flatMap((lines) => (lines.length ? lines.join('\n') : [])).join('\n\n')]);
}
