import { join } from 'node:path';
import { InputError } from '../src/errors.js';
import { readJson } from '../src/files.js';
import { summarizeStudy, titled, type StudyResult } from './result.js';
import { lockHolder } from './running/folder/lock.js';
import { FILES, readManifest } from './running/folder/manifest.js';
import type { StoredProgress } from './running/folder/study-folder.js';
import { progressInWords, type StudyProgress } from './running/progress.js';

export interface StudyStatus extends StudyProgress {
  state: 'running' | 'finished' | 'interrupted' | 'failed';
  type: string;
  title?: string;
  /** While it runs. */
  process?: { pid: number; host: string };
  /** If it failed. */
  error?: string;
  /** Once it has finished. */
  result?: StudyResult;
}

const NOT_STARTED: StoredProgress = { done: 0, expected: 0, failed: 0, reused: 0, seconds_left: null, finished: false };

/** How far the study in a folder has come. It only reads, so it works during a run. Throws an `InputError`. */
export function studyStatus(directory: string): StudyStatus {
  const manifest = readManifest(directory);
  if (!manifest) {
    const message = `there is no ${FILES.manifest} here; name the folder that 'study run' wrote, such as plan.study`;
    throw new InputError([{ file: directory, message }]);
  }
  const holder = lockHolder(directory);
  const { finished, error, ...progress } = readJson<StoredProgress>(join(directory, FILES.progress)) ?? NOT_STARTED;
  const known = { type: manifest.type, title: manifest.title, ...progress };
  if (holder) return { state: 'running', ...known, process: { pid: holder.pid, host: holder.host } };
  const result = finished ? readJson<StudyResult>(join(directory, FILES.result)) : undefined;
  if (result) return { state: 'finished', ...known, result };
  return { state: error ? 'failed' : 'interrupted', ...known, seconds_left: null, error };
}

export function summarizeStatus(status: StudyStatus): string {
  const { result, process, error } = status;
  if (result) return `Finished.\n\n${summarizeStudy(result)}`;
  const progress = progressInWords(status);
  if (process) return titled(status.title, [`Running as process ${process.pid} on ${process.host}: ${progress}.`]);
  if (error) return titled(status.title, [`Failed after ${progress}.`, error]);
  return titled(status.title, [`Interrupted after ${progress}. The same 'study run' command goes on from there.`]);
}
