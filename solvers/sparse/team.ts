import { double, single, type Exports, type Structs } from '#kernels/sparse';
import { KernelInstance, type KernelMemory } from '../backend/kernel-instance.js';
import type { Table } from '../backend/table.js';
import { Workers } from '../backend/workers.js';
import { SUBTREES } from './subtrees.js';

export type SparseKernel = KernelInstance<Exports, Structs>;

export interface ThreadData {
  modules: Record<'single' | 'double', WebAssembly.Module>;
  memory: WebAssembly.Memory;
  job: number;
  thread: number;
}

/** The kernels, and the threads that share their work. This one is the first, and the others wait for its jobs. */
export class Team {
  readonly size: number;
  readonly single: SparseKernel;
  readonly double: SparseKernel;
  readonly workers = new Workers();
  private readonly job: Table<Structs['Job']>;

  /** With more than one thread, it must be started. */
  constructor({ heap }: { heap: KernelMemory }, threads = 1) {
    this.size = Math.min(threads, SUBTREES);
    [this.single, this.double] = [new KernelInstance(single, heap), new KernelInstance(double, heap)];
    const barrier = this.single.table('Barrier').set(0, { threads: this.size }).address;
    this.job = this.single.table('Job').set(0, { barrier });
  }

  async start(): Promise<void> {
    const modules = { single: this.single.module, double: this.double.module };
    const shared = { modules, memory: this.single.memory, job: this.job.address };
    const data = Array.from({ length: this.size - 1 }, (_, k): ThreadData => ({ ...shared, thread: k + 1 }));
    await this.workers.start('#dist/solvers/sparse/thread-main.js', data);
  }

  run(kernel: SparseKernel, factor: number, task: 'factor' | 'substitute'): void {
    this.job.set(0, { factor, isSingle: Number(kernel === this.single), factors: Number(task === 'factor') });
    kernel.exports.awaitJob(this.job.address);
    kernel.exports.doJob(this.job.address, 0);
  }
}
