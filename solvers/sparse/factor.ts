import type { Exports, Structs } from '#kernels/sparse';
import type { KernelInstance } from '../backend/kernel-instance.js';
import type { Table } from '../backend/table.js';
import { MAX_WIDTH, type Supernode } from './pattern.js';

export type SparseKernel = KernelInstance<Exports, Structs>;
/** The fields of a `Factor` that describe A, and serve both precisions. */
export type MatrixFields = Record<
  'nodeCount' | 'columnStarts' | 'blockRows' | 'blocks' | 'across' | 'scales' | 'places',
  number
>;

export const BLOCK = 6;
export const TILE_BYTES = 8 * BLOCK * BLOCK;

/** For each supernode, the earlier ones whose rows from `start` up to `end` are columns of it. */
function updatesOf(supernodes: Supernode[]): { source: number; start: number; end: number }[][] {
  const owners = supernodes.flatMap(({ width }, index) => new Array<number>(width).fill(index));
  const updates = supernodes.map((): ReturnType<typeof updatesOf>[number] => []);
  supernodes.forEach(({ width, rows }, source) => {
    for (let start = width, end = start; start < rows.length; start = end) {
      while (end < rows.length && owners[rows[end]] === owners[rows[start]]) end++;
      updates[owners[rows[start]]].push({ source, start, end });
    }
  });
  return updates;
}

/** L and U in the precision of one kernel, as kernel/layout.ts describes it. */
export class Factor {
  readonly header: Table<Structs['Factor']>;
  private readonly workspace: number;

  constructor(
    private readonly kernel: SparseKernel,
    matrix: MatrixFields,
    supernodes: Supernode[],
  ) {
    const { nodeCount } = matrix;
    const stripsFor = (nodes: number): number => Math.ceil((2 * nodes) / kernel.lanes);
    const panels = kernel.table('Panel', supernodes.length);
    updatesOf(supernodes).forEach((list, index) => {
      const { first, width, rows } = supernodes[index];
      const updates = kernel.table('Update', list.length);
      list.forEach(({ source, start, end }, k) => updates.set(k, { source: panels.addressOf(source), start, end }));
      const nodes = kernel.int32s(rows.length + 1).fill(nodeCount);
      nodes.set(rows);
      panels.set(index, { first, width, height: rows.length, rows: nodes.byteOffset });
      panels.set(index, { updates: updates.address, updateCount: list.length });
    });
    const diagonals = kernel.allocate(stripsFor(nodeCount) * TILE_BYTES);
    supernodes.forEach(({ width, rows }, index) =>
      panels.set(index, { strips: kernel.allocate(stripsFor(rows.length) * width * TILE_BYTES) }),
    );
    const mirror = matrix.across > 0 ? kernel.allocate(0) - diagonals : 0;
    kernel.allocate(mirror);
    this.header = kernel.table('Factor').set(0, {
      ...matrix,
      work: kernel.float64s(BLOCK * (nodeCount + 1)).byteOffset,
      diagonals,
      mirror,
      panels: panels.address,
      panelCount: panels.length,
    });
    this.workspace = kernel.table('Workspace').set(0, {
      targets: kernel.int32s(nodeCount + 1).byteOffset,
      spare: kernel.allocate(MAX_WIDTH * TILE_BYTES),
    }).address;
  }

  /** Returns the least pivot, as a share of its diagonal entry of A. */
  compute(): number {
    this.kernel.exports.findScales(this.header.address);
    return this.kernel.exports.factorPanels(this.header.address, this.workspace);
  }

  /** See kernel/accuracy.ts. It overwrites the vector. */
  energyError(vector: Float64Array): number {
    return this.kernel.exports.findEnergyError(this.header.address, vector.byteOffset);
  }

  /** In place. The vector lies in the kernel's memory. */
  solve(vector: Float64Array): void {
    this.kernel.exports.solveFactored(this.header.address, vector.byteOffset);
  }
}
