import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pLimit, { type LimitFunction } from 'p-limit';
import { discard } from '../../../src/files.js';
import { faultOf, mayPassNextTime, type Executor, type Job, type Outcome, type RunnerSetup } from '../../plan/job.js';
import { WorkerProcess, type RunLimits } from './worker-process.js';

export interface AttemptSettings extends RunLimits {
  /** Further attempts after a failure that may pass next time. */
  retries: number;
  /** Where runs make their folders. Defaults to a temporary one, which is removed when the pool is closed. */
  scratch?: string;
}

/** Long-lived worker processes on this machine, each started when first needed. */
export class LocalPool implements Executor {
  private readonly limit: LimitFunction;
  private readonly workers = new Set<WorkerProcess>();
  private readonly temporary = join(tmpdir(), `numpress-${randomUUID()}`);
  private closed = false;

  constructor(
    private readonly setup: RunnerSetup,
    private readonly settings: AttemptSettings & { jobs: number },
  ) {
    this.limit = pLimit(settings.jobs);
  }

  async run(jobs: readonly Job[], onOutcome: (index: number, outcome: Outcome) => void): Promise<void> {
    await this.limit.map(jobs, async (job, index) => {
      if (this.closed) return;
      const outcome = await this.runWithRetries(job);
      if (!this.closed) onOutcome(index, outcome);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    this.limit.clearQueue();
    await Promise.all([...this.workers].map((worker) => worker.stop()));
    discard(this.temporary);
  }

  private async runWithRetries(job: Job): Promise<Outcome> {
    const { scratch = this.temporary, retries } = this.settings;
    let log = '';
    for (let attempt = 1; ; attempt++) {
      const folder = join(scratch, randomUUID());
      const { remains, ...outcome } = await this.idleWorker().run({ job, folder }, this.settings);
      const fault = faultOf(job, outcome);
      if (fault === undefined) return outcome;
      log += `${`Attempt ${attempt}, ${outcome.seconds} s: ${fault}\n${remains?.log ?? ''}`.trimEnd()}\n\n`;
      if (!mayPassNextTime(outcome) || attempt > retries || this.closed)
        return { ...outcome, remains: { log, folder } };
      discard(folder);
    }
  }

  private idleWorker(): WorkerProcess {
    for (const worker of this.workers) {
      if (worker.state === 'idle') return worker;
      if (worker.state === 'ended') this.workers.delete(worker);
    }
    const worker = new WorkerProcess(this.setup);
    this.workers.add(worker);
    return worker;
  }
}

/** One attempt at one job, in a worker of its own. */
export async function runOnce(
  setup: RunnerSetup,
  job: Job,
  settings: Omit<AttemptSettings, 'retries'>,
): Promise<Outcome> {
  const pool = new LocalPool(setup, { ...settings, jobs: 1, retries: 0 });
  const outcomes: Outcome[] = [];
  await pool.run([job], (_, outcome) => outcomes.push(outcome)).finally(() => pool.close());
  return outcomes[0];
}
