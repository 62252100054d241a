// Solves A x = b for a sparse symmetric positive definite A of 6 x 6 blocks, one for each pair of neighbouring nodes:
// P A P' = L L', with P from ordering.ts. L is in single precision wherever that gives solutions to a few percent, and
// else in double. So a solution is a correction for an iteration on true residuals, and not an answer.
import { double, single } from '#kernels/sparse';
import { KernelInstance, type KernelMemory } from '../backend/kernel-instance.js';
import { BLOCK, Factor, TILE_BYTES, type MatrixFields, type SparseKernel } from './factor.js';
import { nestedDissection, type Graph } from './ordering.js';
import { findSupernodes, type Supernode } from './supernodes.js';

/** What single precision must meet: for a pivot against its diagonal entry, and for the error of the softest motions. */
const LEAST_PIVOT = 3e-5;
const MAX_ERROR = 0.02;
const LONGEST_PAUSE = 15;

export class SparseCholesky {
  /** For each node, its place in the order of elimination. */
  readonly ranks: Int32Array;
  factorizations = 0;
  private readonly kernel: SparseKernel;
  private readonly columnStarts: Int32Array;
  private readonly blockRows: Int32Array;
  private readonly fields: MatrixFields;
  private readonly supernodes: Supernode[];
  private readonly vector: Float64Array;
  private readonly single: Factor;
  private double?: Factor;
  private current: Factor;
  /** Factorizations for which single precision is not tried, after it has failed. */
  private pause = 0;
  private lastPause = 0;

  /** The coordinates guide the ordering. Nodes beyond them may have any number of neighbours. */
  constructor({ heap }: { heap: KernelMemory }, graph: Graph, coordinates: Float64Array) {
    const kernel = (this.kernel = new KernelInstance(single, heap));
    const order = kernel.int32s(graph.length);
    order.set(nestedDissection(graph, coordinates));
    const ranks = (this.ranks = new Int32Array(order.length));
    order.forEach((node, rank) => (ranks[node] = rank));
    const rows: number[] = [];
    this.columnStarts = kernel.int32s(order.length + 1);
    order.forEach((node, column) => {
      rows.push(column);
      for (const neighbour of graph[node]) if (ranks[neighbour] > column) rows.push(ranks[neighbour]);
      this.columnStarts[column + 1] = rows.length;
    });
    this.blockRows = kernel.int32s(rows.length);
    this.blockRows.set(rows);
    this.vector = kernel.float64s(BLOCK * order.length);
    this.fields = {
      nodeCount: order.length,
      columnStarts: this.columnStarts.byteOffset,
      blockRows: this.blockRows.byteOffset,
      blocks: kernel.allocate(rows.length * TILE_BYTES),
      scales: kernel.float64s(BLOCK * order.length).byteOffset,
      places: order.byteOffset,
    };
    this.supernodes = findSupernodes(graph, order, ranks);
    this.current = this.single = new Factor(kernel, this.fields, this.supernodes);
  }

  /** Where the block of two neighbours lies, column after column. `row` must not rank before `column`. */
  blockAddress(row: number, column: number): number {
    const index = this.blockRows.indexOf(this.ranks[row], this.columnStarts[this.ranks[column]]);
    return this.fields.blocks + index * TILE_BYTES;
  }

  clear(): void {
    this.kernel.exports.clearMatrix(this.single.header.address);
  }

  /** Returns false unless the matrix is positive definite. Only the lower half of a diagonal block counts. */
  factor(): boolean {
    this.factorizations++;
    if (this.pause-- <= 0) {
      this.current = this.single;
      const accurate = this.single.compute() > LEAST_PIVOT && this.single.energyError(this.vector) < MAX_ERROR;
      this.pause = this.lastPause = accurate ? 0 : Math.min(2 * this.lastPause + 1, LONGEST_PAUSE);
      if (accurate) return true;
    }
    this.double ??= new Factor(new KernelInstance(double, this.kernel.heap), this.fields, this.supernodes);
    this.current = this.double;
    return this.double.compute() > 0;
  }

  solve(rightSide: Float64Array, solution: Float64Array): void {
    this.vector.set(rightSide);
    this.current.solve(this.vector);
    solution.set(this.vector);
  }
}
