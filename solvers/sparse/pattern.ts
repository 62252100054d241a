// The pattern of a matrix and of its factor. Column j of L has the rows of column j of A and of its children in the elimination
// tree, and a column's parent is its first row below the diagonal. See Davis, Direct Methods for Sparse Linear Systems
// (SIAM, 2006), chapter 4.
import { nestedDissection, type Graph } from './ordering.js';

/** In nodes. A wider supernode is split, so that the strips of a product stay in the fastest cache. */
export const MAX_WIDTH = 12;

/** Consecutive block columns of the factor that have the same rows. Columns and rows count in elimination order. */
export interface Supernode {
  first: number;
  width: number;
  /** Ascending, and starting with its own columns. */
  rows: Int32Array;
}

/** The symbolic factorization. `ranks` is the inverse of `order`. */
function findSupernodes(graph: Graph, order: Int32Array, ranks: Int32Array): Supernode[] {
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
    const continues =
      last?.rows[last.width] === column && last.width < MAX_WIDTH && last.rows.length - last.width === found.length;
    const rows = continues ? last.rows.subarray(last.width++) : Int32Array.from(found).sort();
    if (!continues) supernodes.push({ first: column, width: 1, rows });
    if (rows.length > 1) fromChildren[rows[1]].push(rows);
  });
  return supernodes;
}

/** Of a matrix with a block for each node and each pair of neighbours. Columns and rows count in elimination order. */
export interface Pattern {
  /** The node of each column, and the column of each node. */
  order: Int32Array;
  ranks: Int32Array;
  /** For the blocks on and below the diagonal: the first of each column, which is its diagonal one, and the row of each. */
  columnStarts: Int32Array;
  blockRows: Int32Array;
  supernodes: Supernode[];
}

/** The coordinates guide the ordering. Nodes beyond them may have any number of neighbours. */
export function patternOf(graph: Graph, coordinates: Float64Array): Pattern {
  const order = nestedDissection(graph, coordinates);
  const ranks = new Int32Array(order.length);
  order.forEach((node, rank) => (ranks[node] = rank));
  const rows: number[] = [];
  const columnStarts = new Int32Array(order.length + 1);
  order.forEach((node, column) => {
    rows.push(column);
    for (const neighbour of graph[node]) if (ranks[neighbour] > column) rows.push(ranks[neighbour]);
    columnStarts[column + 1] = rows.length;
  });
  return {
    order,
    ranks,
    columnStarts,
    blockRows: Int32Array.from(rows),
    supernodes: findSupernodes(graph, order, ranks),
  };
}
