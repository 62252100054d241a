// Solves A x = b for a sparse A of 6 x 6 blocks, one for each pair of neighbouring nodes: P A P' = L U, with P from
// ordering.ts. The factors are in single precision wherever that gives solutions to a few percent, and else in double.
// So a solution is a correction for an iteration on true residuals, and not an answer.
import { BLOCK, Factor, MAX_VECTORS, TILE_BYTES, type MatrixFields } from './factor.js';
import type { Pattern } from './pattern.js';
import type { Team } from './team.js';

/** What single precision must meet: for a pivot against its diagonal entry, and for the error of the softest motions. */
const LEAST_PIVOT = 3e-5;
const MAX_ERROR = 0.02;
const LONGEST_PAUSE = 15;
/** A test that finds a tenth of that error, or less, also stands for this many more matrices, unless their pivots fall. */
const TRUSTED = 3;

export type Symmetry = 'symmetric' | 'unsymmetric';

export class SparseMatrix {
  /** For each node, its place in the order of elimination. */
  readonly ranks: Int32Array;
  /** Where the blocks start, and how far the block across the diagonal lies past each. */
  readonly blocks: number;
  readonly across: number;
  factorizations = 0;
  private readonly fields: MatrixFields;
  private readonly vectors: Float64Array[];
  private readonly single: Factor;
  private double?: Factor;
  private current: Factor;
  /** Factorizations for which single precision is not tried, after it has failed. */
  private pause = 0;
  private lastPause = 0;
  /** How many more factorizations need no test, and down to which pivot. */
  private trust = { count: 0, pivot: 0 };

  constructor(
    readonly team: Team,
    readonly pattern: Pattern,
    symmetry: Symmetry,
  ) {
    const kernel = team.single;
    const { order, ranks, columnStarts, blockRows, supernodes } = pattern;
    const written = (values: Int32Array): number => {
      const copy = kernel.int32s(values.length);
      copy.set(values);
      return copy.byteOffset;
    };
    this.ranks = ranks;
    this.across = symmetry === 'symmetric' ? 0 : blockRows.length * TILE_BYTES;
    this.blocks = kernel.allocate(blockRows.length * TILE_BYTES + this.across);
    const length = BLOCK * order.length;
    const vectors = kernel.float64s(MAX_VECTORS * length);
    this.vectors = Array.from({ length: MAX_VECTORS }, (_, k) => vectors.subarray(k * length, (k + 1) * length));
    this.fields = {
      nodeCount: order.length,
      columnStarts: written(columnStarts),
      blockRows: written(blockRows),
      blocks: this.blocks,
      across: this.across,
      scales: kernel.float64s(length).byteOffset,
      vectors: vectors.byteOffset,
      places: written(order),
    };
    this.current = this.single = new Factor(team, kernel, this.fields, supernodes);
  }

  /** Where the block of two neighbours lies, column after column. `row` must not rank before `column`. */
  blockAddress(row: number, column: number): number {
    const { ranks, blockRows, columnStarts } = this.pattern;
    return this.blocks + blockRows.indexOf(ranks[row], columnStarts[ranks[column]]) * TILE_BYTES;
  }

  clear(): void {
    this.team.single.exports.clearMatrix(this.single.header.address);
  }

  /**
   * Returns false if it meets a pivot of zero. A symmetric matrix must also be positive definite, and only the lower
   * half of its diagonal blocks counts.
   */
  factor(): boolean {
    this.factorizations++;
    if (this.pause-- <= 0) {
      this.current = this.single;
      const accurate = this.factorInSingle();
      this.pause = this.lastPause = accurate ? 0 : Math.min(2 * this.lastPause + 1, LONGEST_PAUSE);
      if (accurate) return true;
    }
    this.double ??= new Factor(this.team, this.team.double, this.fields, this.pattern.supernodes);
    this.current = this.double;
    return this.double.compute() > 0;
  }

  solve(rightSide: Float64Array, solution: Float64Array): void {
    solution.set(rightSide);
    this.solveAll([solution]);
  }

  /** In place. It is faster than one by one, and gives the same bits. */
  solveAll(rightSides: readonly Float64Array[]): void {
    for (let first = 0; first < rightSides.length; first += MAX_VECTORS) {
      const group = rightSides.slice(first, first + MAX_VECTORS);
      group.forEach((values, k) => this.vectors[k].set(values));
      this.current.solve(group.length);
      group.forEach((values, k) => values.set(this.vectors[k]));
    }
  }

  /** Returns whether the factor is accurate enough. */
  private factorInSingle(): boolean {
    const pivot = this.single.compute();
    if (pivot > LEAST_PIVOT && pivot > this.trust.pivot && this.trust.count-- > 0) return true;
    const error = pivot > LEAST_PIVOT ? this.single.energyError() : Infinity;
    this.trust = { count: error < MAX_ERROR / 10 ? TRUSTED : 0, pivot: pivot / 5 };
    return error < MAX_ERROR;
  }
}
