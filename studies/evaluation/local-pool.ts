import pLimit, { type LimitFunction } from 'p-limit';
import { mayPassNextTime, type Job, type Outcome, type RunnerSetup } from '../models/runner.js';
import type { Executor } from './executor.js';
import { WorkerProcess } from './worker-process.js';

export interface PoolSettings {
  jobs: number;
  /** Seconds for one attempt. */
  timeout?: number;
  /** Further attempts after a time-out or a crash. */
  retries: number;
}

/** Long-lived worker processes on this machine, each started when first needed. */
export class LocalPool implements Executor {
  private readonly limit: LimitFunction;
  private readonly workers = new Set<WorkerProcess>();
  private closed = false;

  constructor(
    private readonly setup: RunnerSetup,
    private readonly settings: PoolSettings,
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
  }

  private async runWithRetries(job: Job): Promise<Outcome> {
    for (let attempt = 0; ; attempt++) {
      const worker = this.idleWorker();
      const outcome = await worker.run(job, this.settings.timeout);
      if (!mayPassNextTime(outcome) || attempt === this.settings.retries || this.closed) return outcome;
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
