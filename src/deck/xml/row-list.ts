import { ROW_WIDTH, type Rows } from '../deck.js';

const STRIDE = ROW_WIDTH + 2;

/** Rows as they are read, before their number is known. */
export class RowList {
  private cells = new Float64Array(STRIDE);
  private count = 0;

  add(id: number, values: readonly number[], line: number): void {
    const start = STRIDE * this.count++;
    if (start === this.cells.length) {
      const cells = new Float64Array(2 * start);
      cells.set(this.cells);
      this.cells = cells;
    }
    this.cells[start] = line;
    this.cells[start + 1] = id;
    for (let k = 0; k < ROW_WIDTH; k++) this.cells[start + 2 + k] = values[k];
  }

  static join(lists: readonly RowList[]): Rows {
    const total = lists.reduce((sum, list) => sum + list.count, 0);
    const rows = {
      ids: new Float64Array(total),
      values: new Float64Array(ROW_WIDTH * total),
      lines: new Int32Array(total),
    };
    let row = 0;
    for (const { cells, count } of lists) {
      for (let start = 0; start < STRIDE * count; start += STRIDE, row++) {
        rows.lines[row] = cells[start];
        rows.ids[row] = cells[start + 1];
        for (let k = 0; k < ROW_WIDTH; k++) rows.values[ROW_WIDTH * row + k] = cells[start + 2 + k];
      }
    }
    return rows;
  }
}
