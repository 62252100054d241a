import { join } from 'node:path';
import { InputError } from '../src/errors.js';
import { readJson } from '../src/files.js';
import { writePage } from '../src/report/html.js';
import { meshDoubts, meshLines, meshVerdict } from '../src/report/mesh-summary.js';
import { summaryBlocks, type Page, type Section } from '../src/report/page.js';
import { grouped } from '../src/text/wording.js';
import { needsAttention, type StudyResult } from './result.js';
import { FILES } from './running/folder/manifest.js';
import { StoredStudy } from './running/folder/stored-study.js';
import { studyStatus } from './study-status.js';
import { summarizeFindings } from './study-types.js';
import type { Drawing } from './types/charts.js';
import { drawEvaluation } from './types/evaluate/charts.js';
import { drawInfluence } from './types/influence/charts.js';
import { drawOptimization } from './types/optimize/charts.js';
import { drawReliability } from './types/reliability/charts.js';
import { drawSample } from './types/sample/charts.js';
import { drawWindow } from './types/window/charts.js';

type Drawings = {
  [Type in StudyResult['type']]: (study: StoredStudy, result: StudyResult & { type: Type }) => Drawing;
};

const DRAWINGS: Drawings = {
  evaluate: drawEvaluation,
  sample: drawSample,
  reliability: drawReliability,
  influence: drawInfluence,
  optimize: drawOptimization,
  'process-window': drawWindow,
};

function failures({ failure_reasons: reasons }: StudyResult): Section {
  const head = ['Reason', 'Evaluations', 'The first'];
  const rows = reasons.map(({ message, count, first_evaluation }) => [message, grouped(count), `${first_evaluation}`]);
  return { heading: 'Failed evaluations', blocks: rows.length > 0 ? [{ type: 'table', head, rows }] : [] };
}

function provenance({ manifest }: StoredStudy, result: StudyResult): Section {
  const rows = [
    ['Plan', manifest.plan_file],
    ['Model', result.model ?? 'formulas alone'],
    ...Object.entries(manifest.files).map(([name, copy]) => [`Copy of ${name}`, copy]),
    ['Seed', `${result.seed}`],
    ['Version', `numpress ${result.version}`],
    ['Status', result.status],
  ];
  const plan = manifest.plan_text.trimEnd() || JSON.stringify(manifest.plan, null, 2);
  return {
    heading: 'To repeat this study',
    blocks: [
      { type: 'table', rows },
      { type: 'verbatim', text: plan },
    ],
  };
}

function studyPage(study: StoredStudy, result: StudyResult): Page {
  const draw = DRAWINGS[result.type] as (study: StoredStudy, result: StudyResult) => Drawing;
  const {
    kind,
    answer,
    tone = 'neutral',
    figures = [],
    isSummaryFirst,
    summary = summarizeFindings(result),
    sections,
  } = draw(study, result);
  const numbers = { heading: 'In numbers', blocks: summaryBlocks(summary.slice(isSummaryFirst ? 1 : 0)) };
  const { status, evaluations, failed_evaluations: failed } = result;
  const stoppedShort = needsAttention({ ...result, failed_evaluations: 0 });
  const verdict = meshVerdict(result.mesh, result);
  const mesh = { heading: 'The mesh', blocks: summaryBlocks(meshLines(result.mesh)) };
  const isMeshDoubtful = meshDoubts(result.mesh, result).length > 0;
  return {
    kind,
    title: result.title ?? study.manifest.plan_file,
    answer: [...verdict, answer ?? summary[0]].join(' '),
    tone: (needsAttention(result) || isMeshDoubtful) && tone !== 'bad' ? 'caution' : tone,
    figures: [...figures, ['Evaluations', `${grouped(evaluations)}${failed ? ` (${grouped(failed)} failed)` : ''}`]],
    warnings: [
      ...(stoppedShort ? [`The study did not reach its aim: its status is ${status}.`] : []),
      ...result.warnings,
    ],
    sections: [
      ...(isSummaryFirst ? [numbers, mesh, ...sections] : [...sections, numbers, mesh]),
      failures(result),
      provenance(study, result),
    ],
  };
}

/** All but the result comes from the folder. */
export function writeStudyReport(directory: string, result: StudyResult): string {
  const path = join(directory, FILES.report);
  writePage(path, studyPage(new StoredStudy(directory), result));
  return path;
}

/** Rebuilds report.html from a finished study's folder alone, and gives its path. Throws an `InputError`. */
export function reportStudy(directory: string): { report: string } {
  const { state } = studyStatus(directory);
  const result = readJson<StudyResult>(join(directory, FILES.result));
  if (result) return { report: writeStudyReport(directory, result) };
  const advice = state === 'running' ? 'wait until the study ends' : "finish the study with 'study run'";
  throw new InputError([{ file: directory, message: `there is no readable ${FILES.result} to report on; ${advice}` }]);
}
