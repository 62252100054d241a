// Solves A x = b for a sparse symmetric positive definite A of 6 x 6 blocks, one for each pair of neighbouring nodes:
// P A P' = L L', with P from ordering.ts. This file finds the pattern of L and lays it out; kernel/ does the arithmetic.
// Column j of L has the rows of column j of A and of its children in the elimination tree, and a column's parent is its
// first row below the diagonal. See Davis, Direct Methods for Sparse Linear Systems (SIAM, 2006), chapter 4.
import type { Exports, Structs } from '#kernels/flow';
import type { KernelInstance } from '../backend/kernel-instance.js';
import { nestedDissection, type Graph } from './ordering.js';

export const BLOCK = 6;
const BLOCK_BYTES = 8 * BLOCK * BLOCK;

type SparseKernel = Pick<
  KernelInstance<Pick<Exports, 'clearMatrix' | 'factorMatrix' | 'solveFactored'>, Pick<Structs, 'Factor' | 'Panel'>>,
  'exports' | 'table' | 'allocate' | 'int32s' | 'float64s'
>;

export class SparseCholesky {
  /** For each node, its place in the order of elimination. */
  readonly ranks: Int32Array;
  factorizations = 0;
  private readonly panelOfColumn: (Supernode & { address: number })[] = [];
  private readonly address: number;
  private readonly vector: Float64Array;

  /** The coordinates guide the ordering. Nodes beyond them may have any number of neighbours. */
  constructor(
    private readonly kernel: SparseKernel,
    graph: Graph,
    coordinates: Float64Array,
  ) {
    const order = nestedDissection(graph, coordinates);
    this.ranks = new Int32Array(order.length);
    order.forEach((node, rank) => (this.ranks[node] = rank));
    const supernodes = findSupernodes(graph, order, this.ranks);
    const panels = kernel.table('Panel', supernodes.length);
    const owners = kernel.int32s(order.length);
    supernodes.forEach((supernode, index) => {
      const { first, width, rows } = supernode;
      const panel = { ...supernode, address: kernel.allocate(rows.length * width * BLOCK_BYTES) };
      const nodes = kernel.int32s(rows.length);
      rows.forEach((row, k) => (nodes[k] = order[row]));
      panels.set(index, { width, height: rows.length, nodes: nodes.byteOffset, blocks: panel.address });
      for (let column = first; column < first + width; column++) {
        this.panelOfColumn[column] = panel;
        owners[order[column]] = index;
      }
    });
    const factor = { panels: panels.address, panelCount: panels.length, owners: owners.byteOffset };
    this.address = kernel.table('Factor').set(0, factor).address;
    this.vector = kernel.float64s(BLOCK * order.length);
  }

  /** Where the block of two neighbours lies, column after column. `row` must not rank before `column`. */
  blockAddress(row: number, column: number): number {
    const { address, first, width, rows } = this.panelOfColumn[this.ranks[column]];
    return address + (rows.indexOf(this.ranks[row]) * width + this.ranks[column] - first) * BLOCK_BYTES;
  }

  clear(): void {
    this.kernel.exports.clearMatrix(this.address);
  }

  /** Returns false unless the matrix is positive definite. Only the lower half of a diagonal block counts. */
  factor(): boolean {
    this.factorizations++;
    return Boolean(this.kernel.exports.factorMatrix(this.address));
  }

  solve(rightSide: Float64Array, solution: Float64Array): void {
    this.vector.set(rightSide);
    this.kernel.exports.solveFactored(this.address, this.vector.byteOffset);
    solution.set(this.vector);
  }
}

/** Consecutive block columns of the factor that have the same rows. Columns and rows count in elimination order. */
export interface Supernode {
  first: number;
  width: number;
  /** Ascending, and starting with its own columns. */
  rows: Int32Array;
}

/** The symbolic factorization. `ranks` is the inverse of `order`. */
export function findSupernodes(graph: Graph, order: Int32Array, ranks: Int32Array): Supernode[] {
  const supernodes: Supernode[] = [];
  const fromChildren: Int32Array[][] = graph.map(() => []);
  const listedIn = new Int32Array(graph.length).fill(-1);
  order.forEach((node, column) => {
    const found: number[] = [];
    const add = (row: number): void => {
      if (row < column || listedIn[row] === column) return;
      listedIn[row] = column;
      found.push(row);
    };
    add(column);
    for (const neighbour of graph[node]) add(ranks[neighbour]);
    for (const rows of fromChildren[column]) rows.forEach(add);

    const last = supernodes.at(-1);
    const continues = last?.rows[last.width] === column && last.rows.length - last.width === found.length;
    const rows = continues ? last.rows.subarray(last.width++) : Int32Array.from(found).sort();
    if (!continues) supernodes.push({ first: column, width: 1, rows });
    if (rows.length > 1) fromChildren[rows[1]].push(rows);
  });
  return supernodes;
}
