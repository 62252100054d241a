// Nodes count in their order of elimination, and each has six rows and six columns. A strip is as many rows as fill
// three vectors: those of two nodes in single precision, and of one in double. It lies column after column.
import { REAL_BYTES, Real, abs, splat } from '../../backend/kernel/lanes';

export const STRIP_NODES: i32 = SINGLE ? 2 : 1;
export const COLUMN_BYTES: usize = 48;
/** One node's columns of a strip, or a block of A. */
export const TILE_BYTES: usize = 6 * COLUMN_BYTES;
/** One node's rows of a column. */
export const NODE_BYTES: usize = 6 * REAL_BYTES;
export const HALF_BYTES: usize = COLUMN_BYTES / 2;

export function entryOf(integers: usize, index: i32): i32 {
  return load<i32>(integers + 4 * index);
}

export function loadSplat(address: usize, offset: usize): Real {
  return SINGLE ? v128.load32_splat(address + offset) : v128.load64_splat(address + offset);
}

/** Drops what is negligible beside 1, before its products become subnormal numbers, which are slow. */
export function flushed(value: Real): Real {
  return v128.andnot(value, abs(value) < splat(SINGLE ? 1e-14 : 1e-100));
}

/** Consecutive nodes' columns of L that have the same rows, strip after strip. The first rows are those nodes' own. */
@unmanaged
export class Panel {
  first: i32;
  width: i32;
  height: i32;
  /** The i32 node of each row, and then the spare node, which fills the last strip. */
  rows: usize;
  /** The same for the forward substitution, where a subtree has nodes of its own in place of those above it. */
  slots: usize;
  strips: usize;
  updates: Update;
  updateCount: i32;
  /** For a panel above the subtrees, the last of the factor's rounds that has finished it. */
  round: i32;

  get stripBytes(): usize {
    return this.width * TILE_BYTES;
  }

  get end(): usize {
    return this.strip(this.height - 1) + this.stripBytes;
  }

  node(row: i32): i32 {
    return entryOf(this.rows, row);
  }

  /** Of the strip that holds this row. */
  strip(row: i32): usize {
    return this.strips + (SINGLE ? row >> 1 : row) * this.stripBytes;
  }

  /** Where the row starts, in the first column. */
  row(row: i32): usize {
    return this.strip(row) + (SINGLE ? (row & 1) * HALF_BYTES : 0);
  }
}

/** An earlier panel, whose rows from `start` up to `end` are columns of the one that lists it. */
@unmanaged
export class Update {
  source: Panel;
  start: i32;
  end: i32;
}

/** The panels from `start` up to `end`, of which the last is the root. */
@unmanaged
export class Subtree {
  start: i32;
  end: i32;
  thread: i32;
}

/** One for each thread. */
@unmanaged
export class Workspace {
  /** For each node among the rows of the panel at hand, the address of its row. */
  targets: usize;
  /** A strip that takes the half of a product which belongs nowhere. */
  spare: usize;
  /** Of its panels. It may be NaN. */
  leastPivot: f64;
}

@unmanaged
export class Factor {
  nodeCount: i32;
  /** A's blocks on and below the diagonal, by columns: the i32 first block of each column, and row of each block. */
  columnStarts: usize;
  blockRows: usize;
  blocks: usize;
  /** How far the block across the diagonal lies past each of those, and U' past L. Both are 0 if A is symmetric. */
  across: usize;
  mirror: usize;
  /** Six doubles for each node. */
  scales: usize;
  /** Right sides or solutions, one after another, with six doubles for each node; and the i32 place of each node in them. */
  vectors: usize;
  vectorCount: i32;
  places: usize;
  /** For each vector, six reals for each node, for the spare one, and for those of the subtrees. */
  work: usize;
  workNodes: i32;
  /** L's diagonal blocks, as the tiles of one strip for each node or two. The panels have zeros in their places. */
  diagonals: usize;
  /** Subtree after subtree, and from `top` on those above them all. */
  panels: Panel;
  panelCount: i32;
  top: i32;
  subtrees: Subtree;
  subtreeCount: i32;
  workspaces: Workspace;
  /** Counts the factorizations. */
  round: i32;

  valuesOf(vector: i32, node: i32): usize {
    return this.vectors + (vector * this.nodeCount + entryOf(this.places, node)) * COLUMN_BYTES;
  }

  workOf(vector: i32): usize {
    return this.work + vector * this.workNodes * NODE_BYTES;
  }

  diagonal(node: i32): usize {
    return this.diagonals + (SINGLE ? (node >> 1) * TILE_BYTES + (node & 1) * HALF_BYTES : node * TILE_BYTES);
  }
}
