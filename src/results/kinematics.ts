// Strains and curvatures of single elements, from the nodes alone. Tensors are xx, yy, xy in the element's material
// axes, which turn with it, and xy is the engineering shear: twice the tensor's component.
import {
  add,
  areaVector,
  cornersOf,
  cross,
  dot,
  materialAxes,
  norm,
  scale,
  subtract,
  unit,
  vectorAt,
  type TriangleMesh,
  type Vec3,
} from '../mesh/triangle-mesh.js';

/** Damps the fit where the nodes round an element hardly tell its curvature, as in a strip one element wide. */
const REGULARIZATION = 1e-9;
/** A rate is differenced over the time in which the fastest corner moves this share of the element's size. */
const NUDGE = 1e-5;

/** The nodes that share an element with each node, in compressed rows. */
function neighbourLists({ coordinates, triangles }: TriangleMesh): { starts: Int32Array; nodes: Int32Array } {
  const starts = new Int32Array(coordinates.length / 3 + 1);
  for (const node of triangles) starts[node + 1] += 2;
  for (let node = 1; node < starts.length; node++) starts[node] += starts[node - 1];
  const [next, nodes] = [starts.slice(), new Int32Array(2 * triangles.length)];
  triangles.forEach((node, corner) => {
    for (const turn of [1, 2]) nodes[next[node]++] = triangles[corner - (corner % 3) + ((corner + turn) % 3)];
  });
  return { starts, nodes };
}

export class Kinematics {
  private neighbours?: ReturnType<typeof neighbourLists>;

  constructor(private readonly initial: TriangleMesh) {}

  /** The true strain of the mid-surface: the logarithm of the stretch tensor. */
  strain(element: number, positions: Float64Array): Vec3 {
    const [a, b] = this.gradient(element, positions);
    const [mean, half, shear] = [(dot(a, a) + dot(b, b)) / 2, (dot(a, a) - dot(b, b)) / 2, dot(a, b)];
    const radius = Math.hypot(half, shear);
    const slope = radius === 0 ? 0 : Math.atanh(radius / mean) / (2 * radius);
    const areal = Math.log((mean + radius) * (mean - radius)) / 4;
    return [areal + slope * half, areal - slope * half, 2 * slope * shear];
  }

  /** The rate of deformation of the mid-surface. */
  strainRate(element: number, positions: Float64Array, velocities: Float64Array): Vec3 {
    const [x, y] = this.axes(element, positions);
    const [alongX, alongY] = slopes(
      { coordinates: positions, triangles: this.initial.triangles },
      element,
      [x, y],
      velocities,
    );
    return [dot(alongX, x), dot(alongY, y), dot(alongX, y) + dot(alongY, x)];
  }

  /** The change of curvature. It is positive where it stretches the side that the normal points to. */
  curvature(element: number, positions: Float64Array): Vec3 {
    const shape = (coordinates: Float64Array): Vec3 =>
      this.fitCurvature(element, this.axes(element, coordinates), (node) => vectorAt(coordinates, node));
    return subtract(shape(positions), shape(this.initial.coordinates));
  }

  curvatureRate(element: number, positions: Float64Array, velocities: Float64Array): Vec3 {
    const { triangles } = this.initial;
    const speed = Math.max(...this.ringOf(element).map((node) => norm(vectorAt(velocities, node))));
    if (!(speed > 0)) return [0, 0, 0];
    const time = (NUDGE * Math.sqrt(norm(areaVector({ coordinates: positions, triangles }, element)))) / speed;
    const [now, rates] = [this.gradient(element, positions), this.gradient(element, velocities)];
    const [later, earlier] = [time, -time].map((shift) => {
      const axes = rotationOf([add(now[0], scale(rates[0], shift)), add(now[1], scale(rates[1], shift))]);
      return this.fitCurvature(element, axes, (node) =>
        add(vectorAt(positions, node), scale(vectorAt(velocities, node), shift)),
      );
    });
    return scale(subtract(later, earlier), 1 / (2 * time));
  }

  /** The derivatives of a nodal vector along the initial material axes. */
  private gradient(element: number, values: Float64Array): [Vec3, Vec3] {
    return slopes(this.initial, element, materialAxes(this.initial, element), values);
  }

  /** The material axes, turned by the rotation of the polar decomposition. */
  axes(element: number, positions: Float64Array): [Vec3, Vec3] {
    return rotationOf(this.gradient(element, positions));
  }

  /** The element's corners, and then the nodes next to them. */
  private ringOf(element: number): number[] {
    const { starts, nodes } = (this.neighbours ??= neighbourLists(this.initial));
    const ring = [...vectorAt(this.initial.triangles, element)];
    for (const corner of ring.slice()) {
      for (let k = starts[corner]; k < starts[corner + 1]; k++) if (!ring.includes(nodes[k])) ring.push(nodes[k]);
    }
    return ring;
  }

  /** Of the paraboloid through the element's corners that passes closest to the nodes round it. */
  private fitCurvature(element: number, [x, y]: [Vec3, Vec3], placeOf: (node: number) => Vec3): Vec3 {
    const [origin, ...places] = this.ringOf(element).map(placeOf);
    const normal = cross(x, y);
    const [p, q, ...ring] = places
      .map((place) => subtract(place, origin))
      .map((r): Vec3 => [dot(r, x), dot(r, y), dot(r, normal)]);
    if (ring.length === 0) return [0, 0, 0];
    const sag = ([u, v]: Vec3): Vec3 => [(-u * u) / 2, (-v * v) / 2, (-u * v) / 2];
    const area = p[0] * q[1] - p[1] * q[0];
    const rows = ring.map((r) => {
      const [s, t] = [(r[0] * q[1] - r[1] * q[0]) / area, (p[0] * r[1] - p[1] * r[0]) / area];
      return subtract(sag(r), add(scale(sag(p), s), scale(sag(q), t)));
    });
    const damping = REGULARIZATION * rows.reduce((sum, row) => sum + dot(row, row), 0);
    const weighted = (start: Vec3, weightOf: (k: number) => number): Vec3 =>
      rows.reduce((sum, row, k) => add(sum, scale(row, weightOf(k))), start);
    const a = weighted([damping, 0, 0], (k) => rows[k][0]);
    const b = weighted([0, damping, 0], (k) => rows[k][1]);
    const c = weighted([0, 0, damping], (k) => rows[k][2]);
    const target = weighted([0, 0, 0], (k) => ring[k][2]);
    return scale(
      [dot(target, cross(b, c)), dot(target, cross(c, a)), dot(target, cross(a, b))],
      1 / dot(a, cross(b, c)),
    );
  }
}

/** The derivatives of a nodal vector along two axes in an element's plane. */
function slopes(mesh: TriangleMesh, element: number, [x, y]: [Vec3, Vec3], values: Float64Array): [Vec3, Vec3] {
  const sidesOf = ([a, b, c]: Vec3[]): Vec3[] => [subtract(b, a), subtract(c, a)];
  const [p, q] = sidesOf(cornersOf(mesh, element));
  const [u, v] = sidesOf(cornersOf({ coordinates: values, triangles: mesh.triangles }, element));
  const area = dot(p, x) * dot(q, y) - dot(p, y) * dot(q, x);
  const mix = (ofU: number, ofV: number): Vec3 => add(scale(u, ofU / area), scale(v, ofV / area));
  return [mix(dot(q, y), -dot(p, y)), mix(-dot(q, x), dot(p, x))];
}

/** The rotation in the polar decomposition of a deformation gradient, both given by their columns. */
function rotationOf([a, b]: [Vec3, Vec3]): [Vec3, Vec3] {
  const normal = unit(cross(a, b));
  const x = unit(add(a, cross(b, normal)));
  return [x, cross(normal, x)];
}
