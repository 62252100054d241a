import { setTimeout } from 'node:timers/promises';
import { discard } from '../../../src/files.js';
import { jobKey, mayPassNextTime, type Executor, type Job, type Outcome } from '../../plan/job.js';
import { ArrayFolder } from './array-folder.js';
import { Cluster, type ClusterParts } from './cluster.js';
import { scancel } from './commands.js';
import type { JobArray, LostTask } from './job-array.js';
import { LONG_RUN_SECONDS, packSize, packsOf } from './packing.js';

/** Runs that go ahead to show how long one takes, before the others are packed. */
const PILOT_RUNS = 4;
/** Both the files and the queue are looked at less often as a batch grows old. */
const FILES_MS = { least: 200, most: 5000 };
const QUEUE_MS = { least: 2000, most: 30_000 };

const ADVICE: Record<string, string> = {
  TIMEOUT: '; raise run.slurm.time',
  OUT_OF_MEMORY: '; raise run.slurm.memory',
  FAILED: "; check that the nodes see the study's folder, numpress and Node at the same paths as this machine",
};

interface PendingJob {
  job: Job;
  /** Its places in the batch. */
  indices: number[];
  losses: number;
}

/** Sends jobs to Slurm as arrays, and reads their outcomes from a shared file system. */
export class SlurmExecutor implements Executor {
  private readonly cluster: Cluster;
  private readonly closing = new AbortController();
  /** These three go by `jobKey`. */
  private readonly pending = new Map<string, PendingJob>();
  private readonly unsent = new Map<string, Job>();
  /** Outcomes of an earlier driver's tasks, not asked for yet. One that only its array's folder holds keeps that. */
  private readonly unrequested = new Map<string, { outcome: Outcome; keeps?: JobArray }>();
  private readonly toldEndings = new Set<string>();
  private readonly timing = { runs: 0, seconds: 0 };
  private onOutcome: (index: number, outcome: Outcome) => void = () => {};
  private running: Promise<unknown> = Promise.resolve();

  constructor(private readonly parts: ClusterParts) {
    this.cluster = new Cluster(parts);
    for (const array of this.cluster.arrays) {
      for (const [job, outcome] of array.fresh()) {
        if (!job.surveys) this.time(outcome);
        if (!mayPassNextTime(outcome)) this.unrequested.set(jobKey(job), { outcome });
      }
    }
  }

  run(jobs: readonly Job[], onOutcome: (index: number, outcome: Outcome) => void): Promise<void> {
    this.onOutcome = onOutcome;
    const work = this.work(jobs);
    this.running = work.catch(() => {});
    return work;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.running;
    this.tidy();
    // Their folders stay, for the next driver to take what they finished in their last moments.
    const names = [...this.cluster.arrays].map(({ folder }) => folder.name);
    await scancel(names, this.parts.notify);
    if (ArrayFolder.allIn(this.parts.directory).length === 0) discard(this.parts.directory);
  }

  private async work(jobs: readonly Job[]): Promise<void> {
    const { cluster, closing } = this;
    this.accept(jobs);
    const start = performance.now();
    const pause = ({ least, most }: typeof FILES_MS): number =>
      Math.min(most, Math.max(least, (performance.now() - start) / 20));
    for (let lastLook = start; this.pending.size > 0 && !closing.signal.aborted;) {
      await this.send();
      await setTimeout(pause(FILES_MS), undefined, { signal: closing.signal }).catch(() => {});
      const due = performance.now() - lastLook >= pause(QUEUE_MS) && cluster.arrays.size > 0 && !cluster.isBackingOff;
      const states = due ? await cluster.states(closing.signal) : undefined;
      if (due) lastLook = performance.now();
      if (!closing.signal.aborted) this.collect(states);
    }
  }

  private accept(jobs: readonly Job[]): void {
    jobs.forEach((job, index) => {
      const key = jobKey(job);
      if (!this.pending.get(key)?.indices.push(index)) this.pending.set(key, { job, indices: [index], losses: 0 });
    });
    const underway = new Set([...this.cluster.arrays].flatMap(({ openJobs }) => openJobs.map(jobKey)));
    for (const [key, { job }] of this.pending) {
      const finished = this.unrequested.get(key);
      if (finished) this.report(key, finished.outcome);
      else if (!underway.has(key)) this.unsent.set(key, job);
    }
  }

  private async send(): Promise<void> {
    while (this.unsent.size > 0 && !this.cluster.isBackingOff && !this.closing.signal.aborted) {
      const packs = this.packs();
      const sent = await this.cluster.submit(packs);
      if (sent.length === 0) return;
      for (const job of sent.flat()) this.unsent.delete(jobKey(job));
    }
  }

  private packs(): Job[][] {
    const { settings } = this.parts;
    const [jobs, arrays] = [[...this.unsent.values()], [...this.cluster.arrays]];
    // Runs on finer meshes are few, and take far longer than the study's own.
    if (jobs.some((job) => job.surveys)) return packsOf(jobs, 1);
    const { runs, seconds } = this.timing;
    const known = runs > 0 || settings.pack || arrays.some((array) => array.longestSeconds > LONG_RUN_SECONDS);
    if (known) return packsOf(jobs, packSize(runs > 0 ? seconds / runs : Infinity, jobs.length, settings));
    if (arrays.length > 0) return [];
    return packsOf(jobs.length > 2 * PILOT_RUNS ? jobs.slice(0, PILOT_RUNS) : jobs, 1);
  }

  private collect(states?: ReadonlyMap<string, string>): void {
    for (const array of this.cluster.arrays) {
      for (const [job, outcome] of array.fresh()) {
        this.time(outcome);
        const key = jobKey(job);
        if (this.pending.has(key)) this.report(key, outcome);
        else this.unrequested.set(key, { outcome, keeps: array });
      }
      if (states) for (const loss of array.losses(states)) this.recover(loss);
    }
    this.tidy();
  }

  private recover({ jobs, suspects, state, log }: LostTask): void {
    const ending = state ? `ended as ${state}` : 'vanished';
    const advice = ADVICE[state ?? ''] ?? '';
    if (suspects.length > 0 && !this.toldEndings.has(ending)) {
      this.toldEndings.add(ending);
      this.parts.notify(`A Slurm task ${ending} before its runs did, so they are sent again${advice}.`);
    }
    for (const job of jobs) {
      const key = jobKey(job);
      const pending = this.pending.get(key);
      if (!pending) continue;
      if (suspects.includes(job)) pending.losses++;
      if (pending.losses <= this.parts.settings.resubmits) this.unsent.set(key, pending.job);
      else {
        const reason = `its Slurm task ${ending}, and run.slurm.resubmits is used up${advice}`;
        this.report(key, { failure: { kind: 'lost', reason }, seconds: 0, remains: { log: `${reason}\n${log}\n` } });
      }
    }
  }

  private report(key: string, outcome: Outcome): void {
    for (const index of this.pending.get(key)!.indices) this.onOutcome(index, outcome);
    for (const each of [this.pending, this.unsent, this.unrequested]) each.delete(key);
  }

  /** A run that fails at once says nothing of how long the others take. */
  private time(outcome: Outcome): void {
    if ('failure' in outcome && outcome.failure.kind !== 'timeout') return;
    this.timing.runs++;
    this.timing.seconds += outcome.seconds;
  }

  private tidy(): void {
    for (const array of this.cluster.arrays) {
      if (!array.isOver) continue;
      this.cluster.arrays.delete(array);
      if (![...this.unrequested.values()].some(({ keeps }) => keeps === array)) discard(array.folder.directory);
    }
  }
}
