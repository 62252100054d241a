export type Vec3 = readonly [number, number, number];

export interface TriangleMesh {
  /** x, y, z of each node. */
  coordinates: Float64Array;
  /** Three node indices for each triangle, counter-clockwise about its normal. */
  triangles: Int32Array;
}

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const unit = (a: Vec3): Vec3 => scale(a, 1 / norm(a));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Entry `index` of an array that holds x, y, z for each entry. */
export function vectorAt(values: ArrayLike<number>, index: number): Vec3 {
  return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}

export function cornersOf({ coordinates, triangles }: TriangleMesh, triangle: number): [Vec3, Vec3, Vec3] {
  const corner = (k: number): Vec3 => vectorAt(coordinates, triangles[3 * triangle + k]);
  return [corner(0), corner(1), corner(2)];
}

function edgeFromFirst({ coordinates, triangles }: TriangleMesh, triangle: number, corner: 1 | 2): Vec3 {
  return subtract(
    vectorAt(coordinates, triangles[3 * triangle + corner]),
    vectorAt(coordinates, triangles[3 * triangle]),
  );
}

/** The triangle's normal, as long as its area. */
export function areaVector(mesh: TriangleMesh, triangle: number): Vec3 {
  return scale(cross(edgeFromFirst(mesh, triangle, 1), edgeFromFirst(mesh, triangle, 2)), 0.5);
}

/**
 * The triangle's in-plane axes: the rolling direction (global x projected on it, or global y where x is its normal),
 * and the direction across it.
 */
export function materialAxes(mesh: TriangleMesh, triangle: number): [Vec3, Vec3] {
  const normal = unit(areaVector(mesh, triangle));
  const axis: Vec3 = Math.abs(normal[0]) > 0.9999 ? [0, 1, 0] : [1, 0, 0];
  const rolling = unit(subtract(axis, scale(normal, dot(axis, normal))));
  return [rolling, cross(normal, rolling)];
}

export const totalArea = (mesh: TriangleMesh): number => triangleAreas(mesh).reduce((sum, area) => sum + area);

export function triangleAreas(mesh: TriangleMesh): Float64Array {
  return new Float64Array(mesh.triangles.length / 3).map((_, triangle) => norm(areaVector(mesh, triangle)));
}

/** For each node, a third of the area of the triangles round it. */
export function nodeAreas(mesh: TriangleMesh): Float64Array {
  const areas = triangleAreas(mesh);
  const shares = new Float64Array(mesh.coordinates.length / 3);
  mesh.triangles.forEach((node, corner) => (shares[node] += areas[Math.floor(corner / 3)] / 3));
  return shares;
}

/** The box round points that are listed as x, y, z each. */
export function boundsOf(coordinates: ArrayLike<number>): { low: Vec3; high: Vec3 } {
  const low: [number, number, number] = [Infinity, Infinity, Infinity];
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let index = 0; index < coordinates.length; index++) {
    low[index % 3] = Math.min(low[index % 3], coordinates[index]);
    high[index % 3] = Math.max(high[index % 3], coordinates[index]);
  }
  return { low, high };
}

/** The mesh scaled about the origin, and then shifted. */
export function moved({ coordinates, triangles }: TriangleMesh, shift: Vec3, factor = 1): TriangleMesh {
  return { coordinates: coordinates.map((value, index) => factor * value + shift[index % 3]), triangles };
}

/** The mesh together with its image across each of these coordinate planes. Nodes exactly on a plane are shared. */
export function withMirrorImages(mesh: TriangleMesh, axes: readonly number[]): TriangleMesh {
  return axes.reduce(({ coordinates, triangles }, axis) => {
    const points = [...coordinates];
    const images = Array.from({ length: coordinates.length / 3 }, (_, node) => {
      if (coordinates[3 * node + axis] === 0) return node;
      points.push(...coordinates.subarray(3 * node, 3 * node + 3).map((value, k) => (k === axis ? -value : value)));
      return points.length / 3 - 1;
    });
    const reflected = triangles.map((node) => images[node]).reverse();
    return { coordinates: Float64Array.from(points), triangles: Int32Array.from([...triangles, ...reflected]) };
  }, mesh);
}

/** The size of a mesh along x, y and z. */
export function extentOf({ coordinates }: TriangleMesh): Vec3 {
  const { low, high } = boundsOf(coordinates);
  return subtract(high, low);
}

/** Along the material axes, the gradients of the shape functions of the second and third of the triangle's nodes. */
export function shapeGradients(
  mesh: TriangleMesh,
  triangle: number,
  nodes = vectorAt(mesh.triangles, triangle),
): [x1: number, y1: number, x2: number, y2: number] {
  const origin = vectorAt(mesh.coordinates, nodes[0]);
  const axes = materialAxes(mesh, triangle);
  const first = subtract(vectorAt(mesh.coordinates, nodes[1]), origin);
  const second = subtract(vectorAt(mesh.coordinates, nodes[2]), origin);
  const x1 = dot(first, axes[0]);
  const y1 = dot(first, axes[1]);
  const x2 = dot(second, axes[0]);
  const y2 = dot(second, axes[1]);
  const doubleArea = x1 * y2 - y1 * x2;
  return [y2 / doubleArea, -x2 / doubleArea, -y1 / doubleArea, x1 / doubleArea];
}
