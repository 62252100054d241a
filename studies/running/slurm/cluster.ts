import { RunError } from '../../../src/errors.js';
import { discard } from '../../../src/files.js';
import { duration } from '../../../src/text/wording.js';
import { faultOf, type Job } from '../../plan/job.js';
import { sbatchOptions, type SlurmSettings } from '../../plan/run-settings.js';
import { Journal } from '../folder/journal.js';
import { ArrayFolder, type Work } from './array-folder.js';
import { ControllerAway, sbatch, scancel, squeue, TooManyTasks } from './commands.js';
import { JobArray } from './job-array.js';
import { nextArray } from './packing.js';

/** Slurm's default limit. It is halved whenever the cluster refuses an array for its size. */
const LARGEST_ARRAY = 1000;
const PATIENCE_SECONDS = 1800;
const RETRY_MS = { first: 1000, longest: 60_000 };

export interface ClusterParts {
  /** For the arrays' folders, on a file system that the nodes share. */
  directory: string;
  work: Work;
  settings: SlurmSettings;
  notify(message: string): void;
}

/** A study's arrays, and its dealings with a controller that has limits and is sometimes away. */
export class Cluster {
  readonly arrays = new Set<JobArray>();
  private largestArray = LARGEST_ARRAY;
  /** How many of our tasks were in the queue when it took no more. */
  private fullAt = 0;
  private outage?: { since: number; retryAt: number; submitting: boolean };

  /** Takes over the arrays of an earlier driver. */
  constructor(private readonly parts: ClusterParts) {
    for (const folder of ArrayFolder.allIn(parts.directory)) {
      const record = folder.record();
      if (record?.model === parts.work.model) this.arrays.add(new JobArray(folder, record));
    }
  }

  get isBackingOff(): boolean {
    return performance.now() < (this.outage?.retryAt ?? 0);
  }

  private get queued(): number {
    return [...this.arrays].reduce((sum, { openTasks }) => sum + openTasks, 0);
  }

  /** Sends as many of the first packs as the limits allow in one array, and gives those that it took on. */
  async submit(packs: Job[][]): Promise<Job[][]> {
    const { directory, work, settings } = this.parts;
    const inUse = [...this.arrays].reduce((sum, { width }) => sum + width, 0);
    const { size: share, throttle } = nextArray(packs.length, inUse, settings.throttle);
    const size = Math.min(share, this.largestArray);
    if (size === 0 || (this.fullAt > 0 && this.queued > this.fullAt / 2)) return [];
    this.fullAt = 0;
    const sent = packs.slice(0, size);
    const folder = ArrayFolder.create(directory, work, sent, throttle);
    const array = new JobArray(folder, { size, throttle });
    this.arrays.add(array);
    try {
      await sbatch(folder, { size, throttle }, sbatchOptions(settings));
      array.isConfirmed = true;
      this.outage = undefined;
    } catch (error) {
      // Without an answer, the array may or may not be in the queue. The next look at the queue tells.
      if (error instanceof ControllerAway) this.backOff(error);
      else return this.refused(array, sent, error as Error);
    }
    return sent;
  }

  /** By `NAME INDEX`. Gives nothing while the controller is away. */
  async states(signal: AbortSignal): Promise<Map<string, string> | undefined> {
    const names = [...this.arrays].map(({ folder }) => folder.name);
    try {
      const states = await squeue(names, signal);
      // A controller that lists its queue may still take no jobs.
      if (states.size > 0 || !this.outage?.submitting) this.outage = undefined;
      return states;
    } catch (error) {
      if (!(error instanceof ControllerAway)) throw error;
      if (!signal.aborted) this.backOff(error, false);
      return undefined;
    }
  }

  private async refused(array: JobArray, packs: Job[][], error: Error): Promise<Job[][]> {
    this.arrays.delete(array);
    discard(array.folder.directory);
    if (!(error instanceof TooManyTasks)) throw error;
    if (packs.length > 1) {
      this.largestArray = Math.ceil(packs.length / 2);
      return this.submit(packs);
    }
    // The user's share of the queue is full. Where our own tasks fill it, that is no fault, and it passes.
    this.largestArray = LARGEST_ARRAY;
    this.fullAt = this.queued;
    if (this.fullAt === 0) this.backOff(error);
    return [];
  }

  private backOff(error: Error, submitting = true): void {
    const now = performance.now();
    if (!this.outage) this.parts.notify(`Slurm takes no requests for now, so the study waits: ${error.message}`);
    const since = this.outage?.since ?? now;
    this.outage = { since, submitting, retryAt: now + Math.min(RETRY_MS.longest, RETRY_MS.first + (now - since) / 4) };
    if (now - since < 1000 * PATIENCE_SECONDS) return;
    const waited = `Slurm has taken no requests for ${duration(PATIENCE_SECONDS)}`;
    throw new RunError(`${waited}; the same command goes on once it does.\n${error.message}`);
  }
}

/**
 * Enters in the journal at `path` what tasks finished while no driver was there, and ends the arrays that nobody will
 * wait for. Those of the models with the fingerprints `continuing` go on.
 */
export async function recoverArrays(
  directory: string,
  path: string,
  continuing: readonly string[],
  notify: (message: string) => void,
): Promise<void> {
  const journals = new Map<string, Journal>();
  let running = 0;
  try {
    for (const folder of ArrayFolder.allIn(directory)) {
      const record = folder.record();
      if (record) {
        const journal = journals.get(record.model) ?? new Journal(record.model, path);
        journals.set(record.model, journal);
        const array = new JobArray(folder, record);
        for (const [job, outcome] of array.fresh()) {
          if (faultOf(job, outcome) === undefined && !journal.find(job)) journal.record(job, outcome);
        }
        if (continuing.includes(record.model)) {
          running++;
          continue;
        }
        if (!array.isOver) await scancel([folder.name], notify);
      }
      discard(folder.directory);
    }
  } finally {
    for (const journal of journals.values()) journal.close();
  }
  if (running === 0) discard(directory);
}
