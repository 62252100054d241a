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
