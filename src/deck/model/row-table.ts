import { type Findings, onLine } from '../../text/problem-list.js';
import { ROW_WIDTH, type Rows } from '../tree/deck.js';
import { IdIndex } from '../tree/id-index.js';
import type { View } from './view.js';

/** The nodes or the elements of all sets, in the deck's order. It reports an ID that is used twice. */
export class RowTable {
  readonly ids: Float64Array;
  readonly values: Float64Array;
  /** Set `s` has the rows from `starts[s]` up to `starts[s + 1]`. */
  readonly starts = [0];
  readonly index: IdIndex;
  /** False when some rows could not be read, so that a missing ID proves nothing. */
  readonly complete: boolean;
  private readonly lines: Int32Array;

  constructor(
    private readonly rowName: string,
    sets: readonly View[],
    private readonly findings: Findings,
  ) {
    const all: (Rows | undefined)[] = sets.map((set) => set.block.rows);
    for (const rows of all) this.starts.push(this.starts.at(-1)! + (rows?.ids.length ?? 0));
    const count = this.starts.at(-1)!;
    this.ids = new Float64Array(count);
    this.values = new Float64Array(ROW_WIDTH * count);
    this.lines = new Int32Array(count);
    all.forEach((rows, set) => {
      this.ids.set(rows?.ids ?? [], this.starts[set]);
      this.values.set(rows?.values ?? [], ROW_WIDTH * this.starts[set]);
      this.lines.set(rows?.lines ?? [], this.starts[set]);
    });
    this.complete = count > 0 && sets.every((set) => set.block.rows && !set.child(rowName).present);
    this.index = new IdIndex(this.ids, (row, first) => {
      this.error('repeated', row, () => `is already defined${onLine(this.lineOf(first))}; give each its own ID`);
    });
  }

  /** Reports a fault of a row, as the rest of a sentence that starts with the row's name. */
  error(kind: string, row: number, fault: () => string): void {
    const message = (): string => `${this.rowName} ${this.ids[row]} ${fault()}`;
    this.findings.errors.add(`${kind} ${this.rowName}`, this.lineOf(row), message);
  }

  private lineOf(row: number): number | undefined {
    return this.lines[row] || undefined;
  }
}
