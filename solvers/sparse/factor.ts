import type { Structs } from '#kernels/sparse';
import type { Table } from '../backend/table.js';
import { MAX_WIDTH, type Supernode } from './pattern.js';
import { cutTree, shareOut, type Subtree } from './subtrees.js';
import type { SparseKernel, Team } from './team.js';

/** The fields of a `Factor` that describe A, and serve both precisions. */
export type MatrixFields = Record<
  'nodeCount' | 'columnStarts' | 'blockRows' | 'blocks' | 'across' | 'scales' | 'vectors' | 'places',
  number
>;

export const BLOCK = 6;
/** The most right sides in one pass over the factor. */
export const MAX_VECTORS = 12;
export const TILE_BYTES = 8 * BLOCK * BLOCK;

/** For each supernode, the earlier ones whose rows from `start` up to `end` are columns of it. */
function updatesOf(supernodes: Supernode[]): { source: number; start: number; end: number }[][] {
  const owners = new Int32Array(supernodes.reduce((sum, { width }) => sum + width, 0));
  supernodes.forEach(({ first, width }, index) => owners.fill(index, first, first + width));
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
  private readonly panels: Table<Structs['Panel']>;
  private readonly workspaces: Table<Structs['Workspace']>;
  private round = 0;

  constructor(
    private readonly team: Team,
    private readonly kernel: SparseKernel,
    matrix: MatrixFields,
    supernodes: Supernode[],
  ) {
    const { subtrees, top } = cutTree(supernodes);
    const listed = [...subtrees.flatMap((subtree) => subtree.supernodes), ...top];
    this.panels = kernel.table('Panel', listed.length);
    this.workspaces = kernel.table('Workspace', team.size);
    this.header = kernel.table('Factor').set(0, {
      ...matrix,
      panels: this.panels.address,
      panelCount: listed.length,
      top: listed.length - top.length,
      workspaces: this.workspaces.address,
    });
    for (let thread = 0; thread < team.size; thread++) {
      const targets = kernel.int32s(matrix.nodeCount + 1).byteOffset;
      this.workspaces.set(thread, { targets, spare: kernel.allocate(MAX_WIDTH * TILE_BYTES) });
    }
    this.writePanels(listed, matrix.nodeCount);
    this.writeSubtrees(subtrees, matrix.nodeCount);
    this.allocateEntries(listed, matrix);
  }

  /** Returns the least pivot, as a share of its diagonal entry of A. */
  compute(): number {
    const { kernel, header } = this;
    header.set(0, { round: ++this.round });
    kernel.exports.findScales(header.address);
    this.team.run(kernel, header.address, 'factor');
    return Math.min(...this.workspaces.column('leastPivot'));
  }

  /** See kernel/accuracy.ts. It overwrites the first vector. */
  energyError(): number {
    this.kernel.exports.setTestLoad(this.header.address);
    this.solve(1);
    return this.kernel.exports.findEnergyError(this.header.address);
  }

  /** In place, on the first `vectorCount` of the matrix's vectors. */
  solve(vectorCount: number): void {
    const { kernel, header } = this;
    header.set(0, { vectorCount });
    const lengths = Array.from({ length: vectorCount }, (_, k) => kernel.exports.loadRightSide(header.address, k));
    this.team.run(kernel, header.address, 'substitute');
    lengths.forEach((length, k) => kernel.exports.storeSolution(header.address, k, length));
  }

  /** Returns the address of the nodes, with the spare one after them. */
  private writeRows(nodes: Int32Array, spare: number): number {
    const written = this.kernel.int32s(nodes.length + 1).fill(spare);
    written.set(nodes);
    return written.byteOffset;
  }

  private writePanels(supernodes: Supernode[], nodeCount: number): void {
    const { kernel, panels } = this;
    updatesOf(supernodes).forEach((list, index) => {
      const { first, width, rows } = supernodes[index];
      const updates = kernel.table('Update', list.length);
      list.forEach(({ source, start, end }, k) => updates.set(k, { source: panels.addressOf(source), start, end }));
      const written = this.writeRows(rows, nodeCount);
      panels.set(index, { first, width, height: rows.length, rows: written, slots: written });
      panels.set(index, { updates: updates.address, updateCount: list.length });
    });
  }

  private writeSubtrees(subtrees: Subtree[], nodeCount: number): void {
    const table = this.kernel.table('Subtree', subtrees.length);
    const slotOf = new Int32Array(nodeCount).map((_, node) => node);
    let [panel, workNodes] = [0, nodeCount + 1];
    shareOut(subtrees, this.team.size).forEach((thread, index) => {
      const { supernodes } = subtrees[index];
      table.set(index, { start: panel, end: panel + supernodes.length, thread });
      const root = supernodes[supernodes.length - 1];
      for (const node of root.rows.subarray(root.width)) slotOf[node] = workNodes++;
      const spare = workNodes++;
      for (const { rows } of supernodes) {
        const slots = rows.map((node) => slotOf[node]);
        this.panels.set(panel++, { slots: this.writeRows(slots, spare) });
      }
    });
    const work = this.kernel.float64s(MAX_VECTORS * BLOCK * workNodes).byteOffset;
    this.header.set(0, { subtrees: table.address, subtreeCount: table.length, work, workNodes });
  }

  private allocateEntries(supernodes: Supernode[], { nodeCount, across }: MatrixFields): void {
    const { kernel } = this;
    const stripsFor = (nodes: number): number => Math.ceil((2 * nodes) / kernel.lanes);
    const diagonals = kernel.allocate(stripsFor(nodeCount) * TILE_BYTES);
    supernodes.forEach(({ width, rows }, index) =>
      this.panels.set(index, { strips: kernel.allocate(stripsFor(rows.length) * width * TILE_BYTES) }),
    );
    const mirror = across > 0 ? kernel.allocate(0) - diagonals : 0;
    kernel.allocate(mirror);
    this.header.set(0, { diagonals, mirror });
  }
}
