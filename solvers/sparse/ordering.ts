// Geometric nested dissection (George, "Nested dissection of a regular finite element mesh", 1973). A plane parts the
// nodes into B behind it, A ahead and a separator S, so that no node of B has a neighbour in A. B and A are ordered in
// the same way, and S comes last. Of all planes along nine directions, the cut has the least (|S| + 1/2) / (|B| |A|).
// In |B| and |A|, a node counts more for each neighbour in an earlier separator, since those are rows of its columns too.

/** For each node, the nodes that share a matrix block with it. */
export type Graph = readonly (readonly number[])[];

const DIRECTIONS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 0],
  [1, -1, 0],
  [1, 0, 1],
  [1, 0, -1],
  [0, 1, 1],
  [0, 1, -1],
];
const SMALLEST_TO_CUT = 4;
const BORDER_WEIGHT = 1.5;

/** In place of a rank: a node that is not among those being cut, and one without coordinates. */
const [OUTSIDE, UNPLACED] = [-1, -2];

interface Cut {
  /** The nodes in order along the cut's direction. */
  sorted: Int32Array;
  /** For each of them, the highest rank among itself and its neighbours. */
  reach: Int32Array;
  /** The nodes from this rank on lie beyond the cut. */
  rank: number;
  cost: number;
}

/** Sweeps a plane through sorted nodes. The nodes behind it that have a neighbour ahead of it are the separator. */
function bestCutOf(sorted: Int32Array, graph: Graph, ranks: Int32Array): Cut {
  const count = sorted.length;
  const reach = new Int32Array(count);
  const leaving = new Int32Array(count);
  const weightBefore = new Float64Array(count + 1);
  for (let rank = 0; rank < count; rank++) ranks[sorted[rank]] = rank;
  for (let rank = 0; rank < count; rank++) {
    const neighbours = graph[sorted[rank]];
    reach[rank] = rank;
    weightBefore[rank + 1] = weightBefore[rank] + 1;
    for (let k = 0; k < neighbours.length; k++) {
      reach[rank] = Math.max(reach[rank], ranks[neighbours[k]]);
      if (ranks[neighbours[k]] === OUTSIDE) weightBefore[rank + 1] += BORDER_WEIGHT;
    }
    leaving[reach[rank]]++;
  }
  const best = { sorted, reach, rank: 0, cost: Infinity };
  for (let rank = 1, separator = 0; rank < count; rank++) {
    separator += 1 - leaving[rank - 1];
    const cost = (separator + 0.5) / ((weightBefore[rank] - separator) * (weightBefore[count] - weightBefore[rank]));
    if (rank === separator || cost >= best.cost) continue;
    best.cost = cost;
    best.rank = rank;
  }
  for (let rank = 0; rank < count; rank++) ranks[sorted[rank]] = OUTSIDE;
  return best;
}

/** The nodes in order along each direction in which they spread. */
function sortedAlongDirections(coordinates: Float64Array): Int32Array[] {
  const nodes = new Int32Array(coordinates.length / 3).map((_, node) => node);
  const spreads = [0, 1, 2].map((axis) => nodes.some((node) => coordinates[3 * node + axis] !== coordinates[axis]));
  const useful = DIRECTIONS.filter((direction) => direction.every((part, axis) => part === 0 || spreads[axis]));
  return (useful.length > 0 ? useful : [DIRECTIONS[0]]).map(([x, y, z]) => {
    const key = Float64Array.from(
      nodes,
      (n) => x * coordinates[3 * n] + y * coordinates[3 * n + 1] + z * coordinates[3 * n + 2],
    );
    return nodes.toSorted((a, b) => key[a] - key[b]);
  });
}

/** The order in which to eliminate the nodes. Those of `graph` that have no coordinates come last. */
export function nestedDissection(graph: Graph, coordinates: Float64Array): Int32Array {
  const order: number[] = [];
  const ranks = new Int32Array(graph.length).fill(OUTSIDE).fill(UNPLACED, coordinates.length / 3);
  const sides = new Uint8Array(graph.length);
  const [BEHIND, AHEAD, SEPARATOR] = [0, 1, 2];

  const dissect = (lists: Int32Array[]): void => {
    const cuts = lists[0].length < SMALLEST_TO_CUT ? [] : lists.map((sorted) => bestCutOf(sorted, graph, ranks));
    const cut = cuts.sort((a, b) => a.cost - b.cost).find(({ cost }) => cost < Infinity);
    if (!cut) return lists[0].forEach((node) => order.push(node));
    cut.sorted.forEach((node, rank) => {
      sides[node] = rank >= cut.rank ? AHEAD : cut.reach[rank] >= cut.rank ? SEPARATOR : BEHIND;
    });
    const separator = cut.sorted.filter((node) => sides[node] === SEPARATOR);
    [BEHIND, AHEAD]
      .map((side) => lists.map((sorted) => sorted.filter((node) => sides[node] === side)))
      .forEach(dissect);
    separator.forEach((node) => order.push(node));
  };
  dissect(sortedAlongDirections(coordinates));
  for (let node = order.length; node < graph.length; node++) order.push(node);
  return Int32Array.from(order);
}
