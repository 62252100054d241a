import { existsSync, readFileSync } from 'node:fs';
import type { Job, Outcome } from '../../plan/job.js';
import { LineReader } from '../folder/json-lines.js';
import type { ArrayFolder, ArrayShape, OutcomeLine } from './array-folder.js';

const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;
/** A network file system may take a minute to show what a completed task wrote. */
const FILE_LAG_MS = 90_000;
const KEPT_CHARACTERS = 16_000;

interface Task {
  /** The jobs without an outcome, by their place in the task. */
  open: Map<number, Job>;
  reader: LineReader<OutcomeLine>;
  /** When it was last seen to start or to finish a job. */
  busySince?: number;
  completedAt?: number;
}

/** A task that ended before its jobs did. */
export interface LostTask {
  jobs: Job[];
  /** Those that may be the cause: the one that was running, or all where none ever was. */
  suspects: Job[];
  /** Slurm's, unless it no longer knows the task. */
  state?: string;
  log: string;
}

/** The driver's view of one array: which of its jobs are still to come. */
export class JobArray {
  /** Whether this driver saw Slurm accept it. If not, a task that is missing may never have been in the queue. */
  isConfirmed = false;
  private readonly tasks = new Map<number, Task>();

  constructor(
    readonly folder: ArrayFolder,
    private readonly shape: ArrayShape,
  ) {
    for (let index = 0; index < shape.size; index++) {
      const open = new Map(folder.jobsOf(index).entries());
      if (open.size > 0) this.tasks.set(index, { open, reader: new LineReader(folder.file(index, 'jsonl')) });
    }
  }

  get isOver(): boolean {
    return this.tasks.size === 0;
  }

  get openTasks(): number {
    return this.tasks.size;
  }

  /** The most tasks that it can still run at once. */
  get width(): number {
    return Math.min(this.tasks.size, this.shape.throttle ?? Infinity);
  }

  get openJobs(): Job[] {
    return [...this.tasks.values()].flatMap(({ open }) => [...open.values()]);
  }

  /** How long the slowest of the running jobs has taken so far. */
  get longestSeconds(): number {
    const now = performance.now();
    return Math.max(0, ...[...this.tasks.values()].map(({ busySince = now }) => (now - busySince) / 1000));
  }

  /** The outcomes that have appeared since the last call. */
  *fresh(): Iterable<[Job, Outcome]> {
    for (const [number, task] of this.tasks) {
      if (!task.reader.exists) continue;
      task.busySince ??= performance.now();
      for (const { index, outcome } of task.reader.fresh()) {
        const job = task.open.get(index);
        if (!job) continue;
        task.busySince = performance.now();
        task.open.delete(index);
        yield [job, outcome];
      }
      if (task.open.size === 0) this.tasks.delete(number);
    }
  }

  /** Gives up the tasks that have ended. Read the `fresh` outcomes after asking for the states, and before this. */
  *losses(states: ReadonlyMap<string, string>): Iterable<LostTask> {
    for (const [number, task] of this.tasks) {
      const state = states.get(`${this.folder.name} ${number}`);
      if (state !== undefined && !ENDED.test(state)) continue;
      if (state === 'COMPLETED' && performance.now() - (task.completedAt ??= performance.now()) < FILE_LAG_MS) continue;
      this.tasks.delete(number);
      const jobs = [...task.open.values()];
      const file = this.folder.file(number, 'log');
      const log = existsSync(file) ? readFileSync(file, 'utf8').slice(-KEPT_CHARACTERS) : '';
      const suspects = !this.isConfirmed && state === undefined ? [] : task.reader.exists ? jobs.slice(0, 1) : jobs;
      yield { jobs, suspects, state, log };
    }
  }
}
