// Meshes a polygon: a constrained Delaunay triangulation of its rim and a lattice, with Laplacian smoothing.
import { createRequire } from 'node:module';
import Delaunator from 'delaunator';
import { between, distance, distanceToSide, encloses, shares, sidesOf, turn, type Point } from '../../mesh/plane.js';
import { ToolingError } from '../input/values.js';
import type { FlatMesh } from './grid.js';

// The package's types are its raw source, which does not compile as part of this project.
const Constrainautor: new (delaunay: object, edges: [number, number][]) => unknown = createRequire(import.meta.url)(
  '@kninnug/constrainautor',
);

const SMOOTHING_PASSES = 5;

/** Meshes the `nominal` polygon, and carries that mesh over to `polygon`. Both run counter-clockwise. */
export function polygonMesh(polygon: readonly Point[], nominal: readonly Point[], elementSize: number): FlatMesh {
  if (polygon.length !== nominal.length) {
    throw new ToolingError('blank.outline', 'gains or loses a corner as it varies; keep its corners apart');
  }
  const counts = sidesOf(nominal).map(([a, b]) => Math.max(1, Math.round(distance(a, b) / elementSize)));
  const rimOf = (corners: readonly Point[]): Point[] =>
    sidesOf(corners).flatMap(([a, b], side) =>
      shares(counts[side])
        .slice(0, -1)
        .map((share) => between(a, b, share)),
    );
  const rim = rimOf(nominal);
  let inner = lattice(nominal, elementSize);
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) inner = smoothed(nominal, rim, inner);
  return {
    points: [...rimOf(polygon), ...inner.map((point) => mapped(point, nominal, polygon))],
    triangles: triangulate(nominal, rim, inner).flat(),
  };
}

/** The corners of equilateral triangles, well inside the polygon. */
function lattice(polygon: readonly Point[], spacing: number): Point[] {
  const [xs, ys] = [0, 1].map((axis) => polygon.map((corner) => corner[axis]));
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const points: Point[] = [];
  for (let row = 0, y = bottom; y < top; row++, y += (spacing * Math.sqrt(3)) / 2) {
    for (let x = left + ((row % 2) * spacing) / 2; x < right; x += spacing) points.push([x, y]);
  }
  const sides = sidesOf(polygon);
  return points.filter(
    (point) => encloses(sides, point) && sides.every((side) => distanceToSide(side, point) > 0.55 * spacing),
  );
}

function triangulate(polygon: readonly Point[], rim: Point[], inner: Point[]): number[][] {
  const points = [...rim, ...inner];
  // Distant corners keep the straight runs of the rim off the convex hull, where rounding makes slivers of them.
  const far = 10 * points.reduce((most, [x, y]) => Math.max(most, Math.hypot(x, y)), 0);
  const delaunay = new Delaunator(Float64Array.from([...points.flat(), -far, -far, far, -far, 0, far]));
  new Constrainautor(
    delaunay,
    rim.map((_, index): [number, number] => [index, (index + 1) % rim.length]),
  );
  const sides = sidesOf(polygon);
  return Array.from({ length: delaunay.triangles.length / 3 }, (_, triangle) =>
    // Delaunator's triangles turn clockwise.
    [...delaunay.triangles.subarray(3 * triangle, 3 * triangle + 3)].reverse(),
  ).filter(
    (nodes) => nodes.every((node) => node < points.length) && encloses(sides, mean(nodes.map((node) => points[node]))),
  );
}

/** Moves each inner point to the middle of its neighbours. */
function smoothed(polygon: readonly Point[], rim: Point[], inner: Point[]): Point[] {
  const points = [...rim, ...inner];
  const neighbours = points.map((): Point[] => []);
  for (const nodes of triangulate(polygon, rim, inner)) {
    nodes.forEach((node, corner) => neighbours[node].push(points[nodes[(corner + 1) % 3]]));
  }
  const sides = sidesOf(polygon);
  return neighbours
    .slice(rim.length)
    .map((round) => mean(round))
    .filter((point) => encloses(sides, point));
}

function mean(points: readonly Point[], weights = points.map(() => 1)): Point {
  const total = weights.reduce((sum, weight) => sum + weight);
  const along = (axis: number): number => points.reduce((sum, point, k) => sum + weights[k] * point[axis], 0) / total;
  return [along(0), along(1)];
}

/** By mean value coordinates (Floater, 2003), which make a point a linear function of a simple polygon's corners. */
function mapped(point: Point, from: readonly Point[], to: readonly Point[]): Point {
  const halfAngleTangents = sidesOf(from).map(([a, b]) => {
    const product = (a[0] - point[0]) * (b[0] - point[0]) + (a[1] - point[1]) * (b[1] - point[1]);
    return turn(point, a, b) / (distance(point, a) * distance(point, b) + product);
  });
  const weights = from.map(
    (corner, k) => (halfAngleTangents.at(k - 1)! + halfAngleTangents[k]) / distance(point, corner),
  );
  return mean(to, weights);
}
