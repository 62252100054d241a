// Right-looking supernodal Cholesky factorization A = L L', in place and without pivoting. For each supernode J in turn:
//   L[J,J] L[J,J]' = A[J,J],   L[I,J] = A[I,J] / L[J,J]',   A[I,K] -= L[I,J] L[K,J]'   for its rows I >= K below J.
// A solve is L y = b, then L' x = y, with six doubles for each node. ../cholesky.ts lays the factor out.
// See Ng and Peyton, "Block sparse Cholesky algorithms on advanced uniprocessor computers" (1993).
import { splat } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import {
  BLOCK_BYTES,
  COLUMN_BYTES,
  divideByDiagonal,
  factorDiagonal,
  substituteBackward,
  substituteForward,
  subtractCombination,
  subtractProduct,
  subtractTransposed,
} from './blocks';

/** A supernode's part of the factor: `height` strips of `width` blocks. The first rows are its own columns. */
@unmanaged
export class Panel {
  width: i32;
  height: i32;
  /** The i32 node of each row. */
  nodes: usize;
  blocks: usize;

  node(row: i32): i32 {
    return load<i32>(this.nodes + 4 * row);
  }

  block(row: i32, column: i32): usize {
    return this.blocks + (row * this.width + column) * BLOCK_BYTES;
  }
}

@unmanaged
export class Factor {
  panels: Panel;
  panelCount: i32;
  /** For each node, the i32 number of the panel that holds its column. */
  owners: usize;
}

export function clearMatrix(factor: Factor): void {
  for (let p = 0; p < factor.panelCount; p++) {
    const panel = at(factor.panels, p);
    const end = panel.block(panel.height, 0);
    for (let address = panel.blocks; address < end; address += 32) {
      v128.store(address, splat(0));
      v128.store(address, splat(0), 16);
    }
  }
}

function factorPanel(panel: Panel): bool {
  for (let j = 0; j < panel.width; j++) {
    for (let i = j; i < panel.height; i++) {
      if (j > 0) subtractProduct(panel.block(i, j), panel.block(i, 0), panel.block(j, 0), j);
      if (i > j) divideByDiagonal(panel.block(i, j), panel.block(j, j));
      else if (!factorDiagonal(panel.block(j, j))) return false;
    }
  }
  return true;
}

/** The rows of a panel from any row on are among the rows of the panel that owns that row, and in the same order. */
function updateAncestors(factor: Factor, panel: Panel): void {
  for (let j = panel.width; j < panel.height; j++) {
    const target = at(factor.panels, load<i32>(factor.owners + 4 * panel.node(j)));
    let column = 0;
    while (target.node(column) !== panel.node(j)) column++;
    for (let i = j, row = column; i < panel.height; i++, row++) {
      while (target.node(row) !== panel.node(i)) row++;
      subtractProduct(target.block(row, column), panel.block(i, 0), panel.block(j, 0), panel.width);
    }
  }
}

export function factorMatrix(factor: Factor): bool {
  for (let p = 0; p < factor.panelCount; p++) {
    if (!factorPanel(at(factor.panels, p))) return false;
    updateAncestors(factor, at(factor.panels, p));
  }
  return true;
}

export function solveFactored(factor: Factor, vector: usize): void {
  for (let p = 0; p < factor.panelCount; p++) {
    const panel = at(factor.panels, p);
    for (let i = 0; i < panel.height; i++) {
      const x = vector + panel.node(i) * COLUMN_BYTES;
      for (let j = 0; j < min(i, panel.width); j++) {
        subtractCombination(x, panel.block(i, j), vector + panel.node(j) * COLUMN_BYTES, 8, 6, 1);
      }
      if (i < panel.width) substituteForward(panel.block(i, i), x);
    }
  }
  for (let p = factor.panelCount - 1; p >= 0; p--) {
    const panel = at(factor.panels, p);
    for (let i = panel.height - 1; i >= 0; i--) {
      const x = vector + panel.node(i) * COLUMN_BYTES;
      if (i < panel.width) substituteBackward(panel.block(i, i), x);
      for (let j = 0; j < min(i, panel.width); j++) {
        subtractTransposed(vector + panel.node(j) * COLUMN_BYTES, panel.block(i, j), x, 6);
      }
    }
  }
}
