// The rotation R that minimises the sum of w |R (p - p0) - (q - q0)|^2, for points p and q with weights w and centroids
// p0 and q0. With sum w (q - q0) (p - p0)' = U S V', it is R = U diag(1, 1, det(U V')) V'.
// See Kabsch, "A solution for the best rotation to relate two sets of vectors" (1976).
import { determinant, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { add, dot, scale, subtract, vectorAt, type Vec3 } from './triangle-mesh.js';

/** The plane on which coordinate `axis` equals `offset`. */
export interface MirrorPlane {
  axis: number;
  offset: number;
}

/** Takes `from` nearest to `to`. With `mirrors`, it fits the whole body: the points together with their images. */
export function fitRigidMotion(
  from: Float64Array,
  to: Float64Array,
  weights: Float64Array,
  mirrors: readonly MirrorPlane[] = [],
): (point: Vec3) => Vec3 {
  const [fromCentre, toCentre] = [from, to].map((points) => centroid(points, weights, mirrors));
  const mirrored = (axis: number): boolean => mirrors.some((plane) => plane.axis === axis);
  const covariance = Matrix.zeros(3, 3);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      // A point and its image cancel in these terms.
      if (i !== j && (mirrored(i) || mirrored(j))) continue;
      const term = (n: number): number => (to[3 * n + i] - toCentre[i]) * (from[3 * n + j] - fromCentre[j]);
      const total = weights.reduce((sum, weight, n) => sum + weight * term(n), 0);
      covariance.set(i, j, total);
    }
  }
  const rotation = nearestRotation(covariance).to1DArray();
  const [x, y, z] = [0, 1, 2].map((row) => vectorAt(rotation, row));
  return (point) => {
    const arm = subtract(point, fromCentre);
    return add(toCentre, [dot(x, arm), dot(y, arm), dot(z, arm)]);
  };
}

function centroid(points: Float64Array, weights: Float64Array, mirrors: readonly MirrorPlane[]): Vec3 {
  const moment = weights.reduce<Vec3>((sum, weight, n) => add(sum, scale(vectorAt(points, n), weight)), [0, 0, 0]);
  const centre: [number, number, number] = [...scale(moment, 1 / weights.reduce((sum, weight) => sum + weight))];
  for (const { axis, offset } of mirrors) centre[axis] = offset;
  return centre;
}

function nearestRotation(matrix: Matrix): Matrix {
  const { leftSingularVectors: u, rightSingularVectors: v } = new SingularValueDecomposition(matrix);
  const handedness = Math.sign(determinant(u) * determinant(v));
  return u.mmul(Matrix.diag([1, 1, handedness])).mmul(v.transpose());
}
