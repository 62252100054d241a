import { connectedPieces, partnerEdges } from './edges.js';
import { areaVector, boundsOf, cornersOf, norm, type TriangleMesh } from './triangle-mesh.js';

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
  const { pieces, sides } = connectedPieces(mesh.triangles, partnerEdges(mesh.triangles, mesh.coordinates.length / 3));
  sides.forEach((turn, triangle) => turn < 0 && flip(oriented.triangles, triangle));
  for (const piece of pieces) {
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
