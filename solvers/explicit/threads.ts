import { Workers } from '../backend/workers.js';
import { createProbe } from '../contact/tool-surface.js';
import type { Kernel, TableOf } from './explicit-kernel.js';
import { TILE_BLOCKS, type Task } from './schedule.js';

export interface ThreadData {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  simulation: number;
  thread: number;
}

/** The threads that share a run. This one is the first, and the others wait inside the kernel for its batches. */
export class Threads {
  readonly first: number;
  private readonly surveys: TableOf<'StepSurvey'>[] = [];
  private readonly addresses: number[] = [];
  private readonly workers = new Workers();

  constructor(
    private readonly kernel: Kernel,
    private readonly simulation: TableOf<'Simulation'>,
    schedules: Task[][],
  ) {
    simulation.set(0, { barrier: kernel.table('Barrier').set(0, { threads: schedules.length }).address });
    for (const [index, schedule] of schedules.entries()) {
      const tasks = kernel.table('Task', schedule.length);
      schedule.forEach((task, k) => tasks.set(k, task));
      this.surveys.push(kernel.table('StepSurvey'));
      const thread = kernel.table('Thread').set(0, {
        index,
        tasks: tasks.address,
        taskCount: tasks.length,
        edgeRates: kernel.table('EdgePair').address,
        tile: kernel.table('Tile').set(0, { increments: kernel.table('Increment', TILE_BLOCKS).address }).address,
        tool: kernel.table('ToolLanes').address,
        probe: createProbe(kernel).address,
        survey: this.surveys[index].address,
      });
      this.addresses.push(thread.address);
    }
    this.first = this.addresses[0];
  }

  async start(): Promise<void> {
    const { module, memory } = this.kernel;
    const simulation = this.simulation.address;
    const data = this.addresses.slice(1).map((thread): ThreadData => ({ module, memory, simulation, thread }));
    await this.workers.start('#dist/solvers/explicit/thread-main.js', data);
  }

  runBatch(stepCount: number): void {
    this.simulation.set(0, { stepCount });
    this.kernel.exports.runBatch(this.simulation.address, this.first);
  }

  /** The least of all threads' findings. */
  surveyed(field: 'step' | 'bound'): number {
    return this.surveys.reduce((least, survey) => Math.min(least, survey.get(0, field)), Infinity);
  }

  async stop(): Promise<void> {
    await this.workers.stop();
  }
}
