// An array's folder is all that the driver and its tasks share. Task N reads its jobs from N.json, appends their
// outcomes to N.jsonl, and prints to N.log. No file has two writers, which network file systems would not bear.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readJson, writeJson } from '../../../src/files.js';
import type { Job, Outcome, RunnerSetup } from '../../plan/job.js';
import type { AttemptSettings } from '../workers/local-pool.js';

const ARRAY_NAME = /^numpress-[\da-f-]{36}$/;
const ARRAY_FILE = 'array.json';

/** How every job of a study is run. */
export interface Work {
  /** The fingerprint. */
  model: string;
  runner: RunnerSetup;
  attempts: AttemptSettings;
}

/** array.json. It is written last, and before the array is submitted. */
export type ArrayRecord = Work & ArrayShape;
export type ArrayShape = { size: number; throttle?: number };

export interface OutcomeLine {
  /** Among the jobs of its task. */
  index: number;
  outcome: Outcome;
}

export class ArrayFolder {
  /** Slurm's name for the job, too. */
  readonly name: string;

  constructor(readonly directory: string) {
    this.name = basename(directory);
  }

  static allIn(parent: string): ArrayFolder[] {
    const names = existsSync(parent) ? readdirSync(parent).filter((name) => ARRAY_NAME.test(name)) : [];
    return names.map((name) => new ArrayFolder(join(parent, name)));
  }

  static create(parent: string, work: Work, packs: Job[][], throttle?: number): ArrayFolder {
    const folder = new ArrayFolder(join(parent, `numpress-${randomUUID()}`));
    mkdirSync(folder.directory, { recursive: true });
    packs.forEach((jobs, task) => writeFileSync(folder.file(task, 'json'), JSON.stringify(jobs)));
    writeJson(join(folder.directory, ARRAY_FILE), { ...work, size: packs.length, throttle } satisfies ArrayRecord);
    return folder;
  }

  record(): ArrayRecord | undefined {
    return readJson(join(this.directory, ARRAY_FILE));
  }

  jobsOf(task: number): Job[] {
    return readJson(this.file(task, 'json')) ?? [];
  }

  file(task: number, extension: 'json' | 'jsonl' | 'log'): string {
    return join(this.directory, `${task}.${extension}`);
  }
}
