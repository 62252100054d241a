import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** Threads that work in a kernel's memory until they are stopped. Each posts a message once it is ready. */
export class Workers {
  private workers: Worker[] = [];

  /** `script` is a name under `#dist/`. There is one thread for each entry of `data`. */
  async start(script: string, data: readonly unknown[]): Promise<void> {
    this.workers = data.map(
      (workerData) => new Worker(createRequire(import.meta.url).resolve(script), { workerData, execArgv: [] }),
    );
    await Promise.all(this.workers.map((worker) => once(worker, 'message')));
  }

  async stop(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
