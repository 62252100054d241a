import type { StudyCheck } from './check-study.js';
import type { StudyProgress } from './running/evaluation/ledger.js';
import type { StudyStatus } from './running/folder/status.js';
import { meshLines, meshVerdict } from './running/mesh/summary.js';
import type { StudyResult } from './result.js';
import { summarizeFindings } from './study-types.js';
import { counted, duration, grouped } from '../src/text/format.js';

function titled(title: string | undefined, lines: string[]): string {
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

function costInWords(check: StudyCheck): string {
  const { evaluations_exact, seconds_per_evaluation: each, estimated_seconds: total, jobs } = check;
  const count = `${evaluations_exact ? '' : 'up to '}${counted(check.evaluations, 'evaluation')}`;
  if (check.trial_failure) return `${count}, but a trial at the nominal values failed: ${check.trial_failure}`;
  if (!check.model) return `${count} of formulas alone`;
  if (each === undefined || total === undefined) return `${count}, each longer than a short trial run`;
  return `${count} of about ${duration(each)} each; about ${duration(total)} with ${counted(jobs, 'job')}`;
}

export function summarizeCheck(check: StudyCheck): string {
  const { random, design, constant } = check.variables;
  const rows = {
    Study: `${check.type}${check.method ? `, by ${check.method}` : ''}`,
    Model: check.model,
    Random: random.join(', '),
    Design: design.join(', '),
    Constant: constant.join(', '),
    Responses: check.responses.join(', '),
    Cost: costInWords(check),
    Mesh: check.mesh && `${check.mesh}: pilots and finer runs add roughly ${duration(check.mesh_seconds!)}`,
  };
  const lines = Object.entries(rows).flatMap(([label, text]) => (text ? `  ${label.padEnd(10)} ${text}` : []));
  return titled(check.title, ['The plan is valid.', ...lines]);
}

export function progressInWords({ done, expected, failed, mesh_runs, seconds_left }: StudyProgress): string {
  return [
    `${grouped(done)} of ${counted(expected, 'evaluation')}`,
    ...(failed ? [`${grouped(failed)} failed`] : []),
    ...(mesh_runs ? [counted(mesh_runs, 'mesh run')] : []),
    ...(seconds_left ? [`about ${duration(Math.ceil(seconds_left))} left`] : []),
  ].join(', ');
}

export function summarizeStatus(status: StudyStatus): string {
  const { result, process, error } = status;
  if (result) return `Finished.\n\n${summarizeStudy(result)}`;
  const progress = progressInWords(status);
  if (process) return titled(status.title, [`Running as process ${process.pid} on ${process.host}: ${progress}.`]);
  if (error) return titled(status.title, [`Failed after ${progress}.`, error]);
  return titled(status.title, [`Interrupted after ${progress}. The same 'study run' command goes on from there.`]);
}
