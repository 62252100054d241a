import { areaVector, norm, type TriangleMesh } from './triangle-mesh.js';

export function triangleAreas(mesh: TriangleMesh): Float64Array {
  return Float64Array.from({ length: mesh.triangles.length / 3 }, (_, triangle) => norm(areaVector(mesh, triangle)));
}

/** For each node, a third of the area of the triangles round it. */
export function nodeAreas(mesh: TriangleMesh): Float64Array {
  const areas = triangleAreas(mesh);
  const shares = new Float64Array(mesh.coordinates.length / 3);
  mesh.triangles.forEach((node, corner) => (shares[node] += areas[Math.floor(corner / 3)] / 3));
  return shares;
}
