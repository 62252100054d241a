import { join } from 'node:path';
import { InputError } from '../src/errors.js';
import { readJson } from '../src/files.js';
import { FILES } from './running/folder/manifest.js';
import { studyStatus } from './study-status.js';
import type { StudyResult } from './result.js';
import { writePage } from '../src/report/html.js';
import { StoredStudy } from './running/folder/stored-study.js';
import { studyPage } from './study-page.js';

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
