// Edge `3 * t + k` of a mesh is the side of triangle t opposite its corner k, directed as the triangle turns.

export const edgeStart = (triangles: Int32Array, edge: number): number =>
  triangles[edge % 3 === 2 ? edge - 2 : edge + 1];

export const edgeEnd = (triangles: Int32Array, edge: number): number => triangles[edge % 3 === 0 ? edge + 2 : edge - 1];

/** For each edge, the neighbouring triangle's edge that runs the opposite way, or -1 on the boundary. */
export function twinEdges(triangles: Int32Array, nodeCount: number): Int32Array {
  const firstFrom = new Int32Array(nodeCount).fill(-1);
  const nextFrom = new Int32Array(triangles.length);
  const twins = new Int32Array(triangles.length).fill(-1);
  for (let edge = 0; edge < triangles.length; edge++) {
    const start = edgeStart(triangles, edge);
    let other = firstFrom[edgeEnd(triangles, edge)];
    while (other >= 0 && (twins[other] >= 0 || edgeEnd(triangles, other) !== start)) other = nextFrom[other];
    if (other >= 0) {
      twins[edge] = other;
      twins[other] = edge;
    } else {
      nextFrom[edge] = firstFrom[start];
      firstFrom[start] = edge;
    }
  }
  return twins;
}

export const triangleOf = (edge: number): number => Math.floor(edge / 3);

/**
 * For each edge, the other one between the same nodes, whichever way it runs; -1 where there is none, or more than one.
 * `onExtra` gets each edge of a triangle that repeats another, with that one's edge, and each third edge, without.
 */
export function partnerEdges(
  triangles: Int32Array,
  nodeCount: number,
  onExtra?: (edge: number, repeated?: number) => void,
): Int32Array {
  const firstAt = new Int32Array(nodeCount).fill(-1);
  const nextAt = new Int32Array(triangles.length);
  for (let edge = triangles.length - 1; edge >= 0; edge--) {
    const low = Math.min(edgeStart(triangles, edge), edgeEnd(triangles, edge));
    nextAt[edge] = firstAt[low];
    firstAt[low] = edge;
  }
  const partners = new Int32Array(triangles.length).fill(-1);
  const seenFrom = new Int32Array(nodeCount).fill(-1);
  const firstTo = new Int32Array(nodeCount);
  const branches: number[] = [];
  const meet = (edge: number, first: number): void => {
    const second = partners[first];
    // An edge has the index of the corner that faces it.
    if (triangles[edge] === triangles[first]) onExtra?.(edge, first);
    else if (second < 0) {
      partners[first] = edge;
      partners[edge] = first;
    } else if (triangles[edge] === triangles[second]) onExtra?.(edge, second);
    else {
      branches.push(first, second);
      onExtra?.(edge);
    }
  };
  for (let low = 0; low < nodeCount; low++) {
    for (let edge = firstAt[low]; edge >= 0; edge = nextAt[edge]) {
      const high = Math.max(edgeStart(triangles, edge), edgeEnd(triangles, edge));
      if (seenFrom[high] === low) meet(edge, firstTo[high]);
      else {
        seenFrom[high] = low;
        firstTo[high] = edge;
      }
    }
  }
  for (const edge of branches) partners[edge] = -1;
  return partners;
}

/**
 * The triangles of each connected piece, by breadth-first search. `sides` is 1 for those that turn as their piece's
 * first does, and -1 for the others. `onTwist` gets each triangle that closes a one-sided surface.
 */
export function connectedPieces(
  triangles: Int32Array,
  partners: Int32Array,
  onTwist?: (triangle: number) => void,
): { pieces: number[][]; sides: Int8Array } {
  const sides = new Int8Array(triangles.length / 3);
  const pieces: number[][] = [];
  for (let seed = 0; seed < sides.length; seed++) {
    if (sides[seed] !== 0) continue;
    sides[seed] = 1;
    const piece = [seed];
    for (const triangle of piece) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (partners[edge] < 0) continue;
        const neighbour = triangleOf(partners[edge]);
        const agree = edgeStart(triangles, edge) !== edgeStart(triangles, partners[edge]);
        const side = agree ? sides[triangle] : -sides[triangle];
        if (sides[neighbour] === 0) {
          sides[neighbour] = side;
          piece.push(neighbour);
        } else if (sides[neighbour] !== side) onTwist?.(triangle);
      }
    }
    pieces.push(piece);
  }
  return { pieces, sides };
}
