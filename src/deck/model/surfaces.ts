// Cuts the deck's nodes and elements into checked meshes.
import type { NumberedMesh } from '../../model/model.js';
import { onLine, type Findings } from '../../text/problem-list.js';
import { ROW_WIDTH, type Rows } from '../tree/deck.js';
import { IdIndex } from '../tree/id-index.js';
import { checkSurface } from './check-surface.js';
import { checkNamesDiffer, type View } from './view.js';

export interface Surface {
  mesh: NumberedMesh;
  /** For each node of the mesh, its row in the table of nodes. */
  nodeRows: Int32Array;
  /** The number of triangles that each set gave. */
  counts: number[];
}

/** Far past any unit of length, and small enough that an area fits single precision. */
const LARGEST_COORDINATE = 1e15;

export class Surfaces {
  readonly nodes: RowTable;
  readonly elements: RowTable;
  /** Scratch: a node's index in the mesh that is being cut, or -1. */
  private readonly local: Int32Array;

  constructor(nodes: View, elementSets: readonly View[], findings: Findings) {
    const nodeSets = nodes.children('NODES_SET');
    checkNamesDiffer(nodeSets);
    this.nodes = new RowTable('NODE', nodeSets, findings);
    this.elements = new RowTable('ELEMENT', elementSets, findings);
    this.local = new Int32Array(this.nodes.ids.length).fill(-1);
    const { values, starts } = this.nodes;
    const scale = nodes.number('GSCALE');
    nodeSets.forEach((set, s) => {
      const shift = set.numbers('INITIAL_SHIFT');
      let largest = 0;
      for (let i = 3 * starts[s]; i < 3 * starts[s + 1]; i++) {
        const finite = Number.isFinite(values[i]);
        values[i] = scale * (values[i] + shift[i % 3]);
        if (finite) largest = Math.max(largest, Math.abs(values[i]));
      }
      if (largest > LARGEST_COORDINATE) {
        set.error('coordinates', `this NODES_SET has a coordinate beyond ${LARGEST_COORDINATE}; check its exponents`);
      }
    });
  }

  /** The mesh of some element sets, given by their places among the deck's. Its nodes keep the deck's order. */
  cut(sets: readonly number[], isSheet: boolean): Surface {
    const { nodes, elements, local } = this;
    const { rows, triangles, counts } = this.validElements(sets);
    const used: number[] = [];
    for (const node of triangles) if (local[node] < 0) local[node] = used.push(node);
    const nodeRows = Int32Array.from(used).sort();
    const coordinates = new Float64Array(3 * nodeRows.length);
    nodeRows.forEach((row, node) => {
      local[row] = node;
      for (let k = 0; k < 3; k++) coordinates[3 * node + k] = nodes.values[3 * row + k];
    });
    const mesh = {
      coordinates,
      triangles: triangles.map((row) => local[row]),
      nodeIds: nodeRows.map((row) => nodes.ids[row]),
      elementIds: rows.map((row) => elements.ids[row]),
    };
    for (const row of nodeRows) local[row] = -1;
    checkSurface(mesh, isSheet, (kind, triangle, fault) => elements.error(kind, rows[triangle], fault));
    return { mesh, nodeRows, counts };
  }

  private validElements(sets: readonly number[]): { rows: Int32Array; triangles: Int32Array; counts: number[] } {
    const { starts } = this.elements;
    const rows = new Int32Array(sets.reduce((sum, set) => sum + starts[set + 1] - starts[set], 0));
    const triangles = new Int32Array(3 * rows.length);
    let count = 0;
    const counts = sets.map((set) => {
      const before = count;
      for (let row = starts[set]; row < starts[set + 1]; row++) {
        if (this.findCorners(row, triangles, 3 * count)) rows[count++] = row;
      }
      return count - before;
    });
    return { rows: rows.subarray(0, count), triangles: triangles.subarray(0, 3 * count), counts };
  }

  private findCorners(row: number, triangles: Int32Array, at: number): boolean {
    const { nodes, elements } = this;
    for (let k = 0; k < 3; k++) {
      const id = elements.values[3 * row + k];
      triangles[at + k] = nodes.index.find(id);
      if (triangles[at + k] < 0) {
        const reported = !nodes.complete || !(Number.isInteger(id) && id > 0);
        if (!reported) elements.error('unknown node', row, () => `uses node ${id}, which no NODES_SET defines`);
        return false;
      }
      if (id === elements.values[3 * row + ((k + 1) % 3)]) {
        elements.error('degenerate', row, () => `uses node ${id} twice; a triangle needs three different nodes`);
        return false;
      }
    }
    return true;
  }
}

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
