import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../../src/errors.js';
import { readJson, refuseFile, writeAtomically, writeJson } from '../../../src/files.js';
import { counted } from '../../../src/text/wording.js';
import type { PlanModel } from '../../plan/plan-model.js';
import { inputFiles, type Plan } from '../../plan/plan.js';
import type { StudyProgress } from '../progress.js';
import { runsApartFrom } from './journal.js';
import { lockFolder } from './lock.js';
import {
  constantChange,
  FILES,
  isSameStudy,
  manifestOf,
  modelChange,
  readManifest,
  type Manifest,
} from './manifest.js';

const PROGRESS_INTERVAL_MS = 1000;
/** What a finished study leaves, and a changed one must not replace. The result goes last: it marks the others as whole. */
const ANSWER_FILES = [FILES.deck, FILES.table, FILES.runIndex, FILES.report, FILES.result];

/** progress.json. */
export interface StoredProgress extends StudyProgress {
  finished: boolean;
  /** Why the study stopped, if it failed. */
  error?: string;
}

const findingsIn = (result: object): string => JSON.stringify({ ...result, reused_evaluations: 0, warnings: [] });

function refuseForeignFiles(directory: string): void {
  refuseFile(directory, 'the study');
  if (readManifest(directory)) return;
  const { manifest, deck, result, table, journal, progress, failed, work, slurm } = FILES;
  const ours = [deck, manifest, result, table, journal, progress, failed, work, slurm, FILES.report, FILES.runIndex];
  const taken = ours.find((name) => existsSync(join(directory, name)));
  if (!taken) return;
  const message = `it holds ${taken} but no readable ${manifest}, so it is no study's folder; choose another with --out`;
  throw new InputError([{ file: directory, message }]);
}

/** A study's folder, locked for one run of its plan. */
export class StudyFolder {
  /** See `Manifest`. */
  private modelChange?: string;
  /** To tell the user at once. The result does not depend on it. */
  notice?: string;
  private earlier?: Manifest;
  private deck?: string;
  private readonly unlock: () => void;
  private progress: StudyProgress;
  private lastSave = 0;
  private pendingSave?: NodeJS.Timeout;

  constructor(
    readonly directory: string,
    plan: Plan,
  ) {
    refuseForeignFiles(directory);
    mkdirSync(directory, { recursive: true });
    this.unlock = lockFolder(directory);
    this.progress = { done: 0, expected: plan.study.evaluations.count, failed: 0, reused: 0, seconds_left: null };
    try {
      this.adopt(plan);
      this.saveProgress({ finished: false });
    } catch (error) {
      this.unlock();
      throw error;
    }
  }

  path(name: string): string {
    return join(this.directory, name);
  }

  /** After a change of model, what to tell the user of the journal's runs that belong to none of these. */
  staleRuns(models: readonly string[]): string | undefined {
    const stale = this.modelChange ? runsApartFrom(this.path(FILES.journal), models) : 0;
    if (stale === 0) return undefined;
    const kept = `The journal keeps them, and earlier results are kept in ${FILES.previous}/.`;
    return `${this.modelChange}, so ${counted(stale, 'earlier run')} cannot be reused. ${kept}`;
  }

  /** It is written with the rest of the answer. */
  keepDeck(text: string): string {
    this.deck = text;
    return FILES.deck;
  }

  /** The model, with runs that keep their parts and files in this folder. */
  withSavedRuns(model: PlanModel): PlanModel {
    const place = { study: resolve(this.directory), runs: `${FILES.runs}/${model.fingerprint}` };
    return { ...model, runner: model.savingRunner?.(place) ?? model.runner };
  }

  noteProgress(progress: StudyProgress): void {
    this.progress = progress;
    const wait = Math.max(0, this.lastSave + PROGRESS_INTERVAL_MS - performance.now());
    this.pendingSave ??= setTimeout(() => this.trySaveProgress({ finished: false }), wait);
  }

  /**
   * Call it before any file of the answer is replaced. The same plan can find something else: after a run that had timed
   * out has passed, or after a method was mended.
   */
  archiveIfChanged(result: object): void {
    const stored = readJson<object>(this.path(FILES.result));
    if (this.earlier && stored && findingsIn(stored) !== findingsIn(result)) this.archiveAnswer(this.earlier);
  }

  finish(result: object): void {
    if (this.deck !== undefined) writeAtomically(this.path(FILES.deck), this.deck);
    writeJson(this.path(FILES.result), result);
    this.progress = { ...this.progress, expected: this.progress.done, seconds_left: 0 };
    this.saveProgress({ finished: true });
  }

  noteFailure(error: Error): void {
    this.trySaveProgress({ finished: false, error: error.message });
  }

  close(): void {
    if (this.pendingSave) this.trySaveProgress({ finished: false });
    this.unlock();
  }

  private adopt(plan: Plan): void {
    const [earlier, manifest] = [readManifest(this.directory), manifestOf(plan)];
    if (earlier && !isSameStudy(earlier, manifest)) this.archiveAnswer(earlier);
    for (const [name, content] of inputFiles(plan)) {
      mkdirSync(this.path(FILES.inputs), { recursive: true });
      if (!existsSync(this.path(manifest.files[name]))) writeAtomically(this.path(manifest.files[name]), content);
    }
    this.earlier = earlier;
    this.notice = earlier && constantChange(earlier, manifest);
    this.modelChange = earlier && modelChange(earlier, manifest);
    writeJson(this.path(FILES.manifest), { ...manifest, model_change: this.modelChange } satisfies Manifest);
  }

  private archiveAnswer(earlier: Manifest): void {
    const answer = ANSWER_FILES.filter((name) => existsSync(this.path(name)));
    if (answer.length === 0) return;
    let number = 1;
    while (existsSync(join(this.directory, FILES.previous, `${number}`))) number++;
    const archive = join(this.directory, FILES.previous, `${number}`);
    mkdirSync(archive, { recursive: true });
    writeJson(join(archive, FILES.manifest), earlier);
    for (const name of answer) renameSync(this.path(name), join(archive, name));
  }

  private saveProgress(state: Omit<StoredProgress, keyof StudyProgress>): void {
    clearTimeout(this.pendingSave);
    this.pendingSave = undefined;
    this.lastSave = performance.now();
    writeJson(this.path(FILES.progress), { ...this.progress, ...state } satisfies StoredProgress);
  }

  private trySaveProgress(state: Omit<StoredProgress, keyof StudyProgress>): void {
    try {
      this.saveProgress(state);
    } catch {
      // Only `study status` reads it. A full disk is reported by the next write that matters.
    }
  }
}
