// Newest vertex bisection (Mitchell, "Adaptive refinement for arbitrary finite-element spaces with hierarchical bases",
// 1991). The triangle (apex, b, c) becomes (m, apex, b) and (m, c, apex), where m halves bc and is the apex of both.
// Any triangle with a halved side is divided too, so the mesh stays conforming, and a triangle's descendants have at
// most four shapes. It reads no coordinates, so meshes that differ only in their coordinates are divided alike.
import { cornersOf, dot, subtract, type TriangleMesh } from './triangle-mesh.js';

/** How to divide each triangle of a mesh. */
export interface Divisions {
  /** The corner, 0 to 2, opposite the side that is halved first. */
  apexes: Uint8Array;
  /** Each bisection halves the area. Neighbours of deeper triangles get more than they ask for. */
  depths: Uint8Array;
}

export interface Bisection {
  /** The descendants of one triangle follow each other, in the order of their ancestors, and turn as those do. */
  triangles: Int32Array;
  /** For each triangle, the original one that it lies in. */
  ancestors: Int32Array;
  /** For each new node, the two between which it lies. New nodes are numbered on from the old ones. */
  parents: [number, number][];
}

/** A side must be this much longer to count as longer, so that rounding decides nothing. */
const CLEARLY = 1 + 1e-6;

/** Halving the longest side first gives the best shapes. */
export function apexesOf(mesh: TriangleMesh): Uint8Array {
  return Uint8Array.from({ length: mesh.triangles.length / 3 }, (_, triangle) => {
    const corners = cornersOf(mesh, triangle);
    const sides = corners.map((_, k) => subtract(corners[(k + 1) % 3], corners[(k + 2) % 3]));
    const squares = sides.map((side) => dot(side, side));
    return squares.reduce((apex, square, k) => (square > CLEARLY * squares[apex] ? k : apex), 0);
  });
}

/** The side from `b` to `c` is halved next. */
interface Piece {
  apex: number;
  b: number;
  c: number;
  ancestor: number;
  depthLeft: number;
}

const MOST_NODES = 2 ** 26;
const sideKey = (a: number, b: number): number => Math.min(a, b) * MOST_NODES + Math.max(a, b);

export function bisect(triangles: Int32Array, nodeCount: number, { apexes, depths }: Divisions): Bisection {
  const parents: [number, number][] = [];
  const midpoints = new Map<number, number>();
  const isHalved = (a: number, b: number): boolean => midpoints.has(sideKey(a, b));
  const halve = (a: number, b: number): number => {
    if (!isHalved(a, b)) midpoints.set(sideKey(a, b), nodeCount + parents.push([a, b]) - 1);
    return midpoints.get(sideKey(a, b))!;
  };
  const divideInto = (pieces: Piece[], piece: Piece): void => {
    const { apex, b, c, ancestor, depthLeft } = piece;
    if (depthLeft <= 0 && !isHalved(b, c) && !isHalved(apex, b) && !isHalved(c, apex)) return void pieces.push(piece);
    const middle = halve(b, c);
    divideInto(pieces, { apex: middle, b: apex, c: b, ancestor, depthLeft: depthLeft - 1 });
    divideInto(pieces, { apex: middle, b: c, c: apex, ancestor, depthLeft: depthLeft - 1 });
  };

  let pieces = Array.from(apexes, (first, ancestor): Piece => {
    const [apex, b, c] = [0, 1, 2].map((turn) => triangles[3 * ancestor + ((first + turn) % 3)]);
    return { apex, b, c, ancestor, depthLeft: depths[ancestor] };
  });
  for (let known = -1; known < parents.length;) {
    known = parents.length;
    const next: Piece[] = [];
    for (const piece of pieces) divideInto(next, piece);
    pieces = next;
  }
  return {
    triangles: Int32Array.from(pieces.flatMap(({ apex, b, c }) => [apex, b, c])),
    ancestors: Int32Array.from(pieces, ({ ancestor }) => ancestor),
    parents,
  };
}
