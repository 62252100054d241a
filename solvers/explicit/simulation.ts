import type { Model } from '../../src/model/model.js';
import type { Start } from '../common/state.js';
import { Energies } from './energies.js';
import type { Kernel, TableOf } from './explicit-kernel.js';
import { scheduleTasks } from './schedule.js';
import { KernelSheet } from './kernel-sheet.js';
import { Threads } from './threads.js';
import { Tools } from './tools.js';

/** Node blocks that go through contact and motion together, while they are in the first-level cache. */
const BLOCKS_IN_GROUP = 24;

/** Everything that lasts from one stage to the next. */
export class Simulation {
  readonly table: TableOf<'Simulation'>;
  readonly motion: TableOf<'Motion'>;
  readonly sheet: KernelSheet;
  readonly tools: Tools;
  readonly threads: Threads;
  readonly energies: Energies;
  steps = 0;

  constructor(
    readonly kernel: Kernel,
    readonly model: Model,
    readonly start: Start,
    threadCount: number,
  ) {
    this.table = kernel.table('Simulation');
    this.motion = kernel.table('Motion');
    this.sheet = new KernelSheet(kernel, model.sheet, start);
    this.tools = new Tools(kernel, model.tools, this.sheet, start.press);
    this.energies = new Energies(kernel, this.table, this.sheet);
    const { blocks } = this.sheet.nodes;
    const groupCount = Math.ceil(blocks.length / BLOCKS_IN_GROUP);
    this.threads = new Threads(
      kernel,
      this.table,
      scheduleTasks(this.sheet, kernel.lanes, Math.min(threadCount, groupCount)),
    );
    this.table.set(0, {
      parts: this.sheet.partTable.address,
      nodes: blocks.address,
      nodeBlockCount: blocks.length,
      blocksInGroup: BLOCKS_IN_GROUP,
      groupCount,
      nodeSums: kernel.table('NodeSums', groupCount).address,
      motion: this.motion.address,
      toolAxes: this.tools.axes.address,
      toolAxisCount: this.tools.axes.length,
    });
    // The energy that the sheet starts with is work that was done on it before.
    if (start.layers) this.table.set(0, { loadWork: this.energies.held() });
  }
}
