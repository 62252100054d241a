import { areaVector, boundsOf, cornersOf, norm, type TriangleMesh } from './triangle-mesh.js';
import { edgeEnd, edgeStart } from './edges.js';

export interface Oriented {
  mesh: TriangleMesh;
  /** Loose pieces that are all upright walls, so that nothing tells which way they should face. */
  undecidedPieces: number;
  /** Pieces that enclose a body: as much of them faces down as up. */
  closedPieces: number;
}

/**
 * Turns the triangles so that each connected piece faces one way: up if `side` is 1, down if it is -1. A closed piece
 * faces outward.
 */
export function orientAlongZ(mesh: TriangleMesh, side: 1 | -1): Oriented {
  const oriented = { coordinates: mesh.coordinates, triangles: mesh.triangles.slice() };
  const { low, high } = boundsOf(mesh.coordinates);
  const margin = (high[0] - low[0] + high[1] - low[1]) / 100;
  const back = side > 0 ? low[2] - margin : high[2] + margin;
  let [undecidedPieces, closedPieces] = [0, 0];
  for (const piece of consistentPieces(oriented.triangles, mesh.coordinates.length / 3)) {
    // The volume between the piece and a plane behind it is positive when its normals point out of that body.
    let [volume, scale, shadow, surface] = [0, 0, 0, 0];
    for (const triangle of piece) {
      const height = cornersOf(oriented, triangle).reduce((sum, corner) => sum + corner[2] / 3, -back);
      const area = areaVector(oriented, triangle);
      volume += area[2] * height;
      scale += norm(area) * Math.abs(height);
      shadow += area[2];
      surface += norm(area);
    }
    if (Math.abs(volume) < 1e-5 * scale) undecidedPieces++;
    else if (Math.abs(shadow) < 1e-5 * surface) closedPieces++;
    if (volume < 0) for (const triangle of piece) flip(oriented.triangles, triangle);
  }
  return { mesh: oriented, undecidedPieces, closedPieces };
}

function flip(triangles: Int32Array, triangle: number): void {
  triangles.subarray(3 * triangle + 1, 3 * triangle + 3).reverse();
}

/** For each edge, the other one between the same nodes; -1 where there is none, or more than one. */
function partnerEdges(triangles: Int32Array, nodeCount: number): Int32Array {
  const partners = new Int32Array(triangles.length).fill(-1);
  const firsts = new Map<number, number>();
  triangles.forEach((_, edge) => {
    const [start, end] = [edgeStart(triangles, edge), edgeEnd(triangles, edge)];
    const key = Math.min(start, end) * nodeCount + Math.max(start, end);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, edge);
    else if (first >= 0 && partners[first] < 0) [partners[first], partners[edge]] = [edge, first];
    else if (first >= 0) {
      for (const each of [partners[first], first]) partners[each] = -1;
      firsts.set(key, -1);
    }
  });
  return partners;
}

/** Flips triangles to agree with their neighbours, and lists the triangles of each connected piece. */
function consistentPieces(triangles: Int32Array, nodeCount: number): number[][] {
  const given = triangles.slice();
  const partners = partnerEdges(given, nodeCount);
  const turns = new Int8Array(given.length / 3);
  const pieces: number[][] = [];
  for (let seed = 0; seed < turns.length; seed++) {
    if (turns[seed]) continue;
    turns[seed] = 1;
    const piece = [seed];
    for (const triangle of piece) {
      if (turns[triangle] < 0) flip(triangles, triangle);
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const neighbour = Math.floor(partners[edge] / 3);
        if (neighbour < 0 || turns[neighbour]) continue;
        turns[neighbour] =
          edgeStart(given, partners[edge]) === edgeStart(given, edge) ? -turns[triangle] : turns[triangle];
        piece.push(neighbour);
      }
    }
    pieces.push(piece);
  }
  return pieces;
}
