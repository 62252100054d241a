import { add, cornersOf, cross, dot, scale, subtract, type TriangleMesh, type Vec3 } from './triangle-mesh.js';

/** A point of a mesh: a triangle, and the weight of each of its corners. */
export interface SurfacePoint {
  triangle: number;
  weights: Vec3;
}

/** Tries every triangle, so it suits a few queries. */
export function nearestPoint(mesh: TriangleMesh, target: Vec3): SurfacePoint {
  let nearest: SurfacePoint = { triangle: 0, weights: [1, 0, 0] };
  let least = Infinity;
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    const corners = cornersOf(mesh, triangle);
    for (const weights of candidates(corners, target)) {
      const offset = subtract(combine(corners, weights), target);
      if (dot(offset, offset) >= least) continue;
      least = dot(offset, offset);
      nearest = { triangle, weights };
    }
  }
  return nearest;
}

export function combine([a, b, c]: readonly Vec3[], weights: Vec3): Vec3 {
  return add(add(scale(a, weights[0]), scale(b, weights[1])), scale(c, weights[2]));
}

/** The target's projection where that is inside the triangle, or else the nearest point of each side. */
function candidates([a, b, c]: readonly Vec3[], target: Vec3): Vec3[] {
  const normal = cross(subtract(b, a), subtract(c, a));
  const weight = (from: Vec3, to: Vec3): number =>
    dot(cross(subtract(to, from), subtract(target, from)), normal) / dot(normal, normal);
  const projection: Vec3 = [weight(b, c), weight(c, a), weight(a, b)];
  if (projection.every((value) => value >= 0)) return [projection];
  const along = (from: Vec3, to: Vec3): number => {
    const side = subtract(to, from);
    return Math.min(1, Math.max(0, dot(subtract(target, from), side) / dot(side, side)));
  };
  const [ab, bc, ca] = [along(a, b), along(b, c), along(c, a)];
  return [
    [1 - ab, ab, 0],
    [0, 1 - bc, bc],
    [ca, 0, 1 - ca],
  ];
}
