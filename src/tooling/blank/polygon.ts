// Meshes a polygon: a constrained Delaunay triangulation of its rim and a lattice, with Laplacian smoothing.
import { createRequire } from 'node:module';
import Delaunator from 'delaunator';
import {
  aspectRatio,
  between,
  distance,
  distanceToSide,
  encloses,
  shares,
  sidesOf,
  type Point,
} from '../../mesh/plane.js';
import type { FlatMesh } from './grid.js';
import { liesOnPlane, morph } from './morph.js';

// The package's types are its raw source, which does not compile as part of this project.
const Constrainautor: new (delaunay: object, edges: [number, number][]) => unknown = createRequire(import.meta.url)(
  '@kninnug/constrainautor',
);

const SMOOTHING_PASSES = 5;
/** The aspect ratio of a split corner's triangles. A sharper corner stays whole. */
const LEAST_HALF = 0.25;

/** Meshes the `nominal` polygon, and carries that mesh over to `polygon`. Both run counter-clockwise. */
export function polygonMesh(
  polygon: readonly Point[],
  nominal: readonly Point[],
  elementSize: number,
  mirroredAxes: readonly number[],
): FlatMesh {
  const [from, to] = [sidesOf(nominal), sidesOf(polygon)];
  const places = from.flatMap(([a, b], side) =>
    shares(Math.max(1, Math.round(distance(a, b) / elementSize)))
      .slice(0, -1)
      .map((share) => ({ side, share })),
  );
  const rim = places.map(({ side, share }) => between(...from[side], share));
  const { inner, triangles } = filling(nominal, rim, elementSize);
  const move = morph(nominal, polygon, mirroredAxes);
  const movedRim = places.map(({ side, share }, node) =>
    liesOnPlane(from[side], mirroredAxes) ? move(rim[node]) : between(...to[side], share),
  );
  return { points: [...movedRim, ...inner.map(move)], triangles };
}

/** A run with gradients builds a deck for each variable, all from one nominal mesh. */
let latest: { key: string; inner: Point[]; triangles: number[] } | undefined;

function filling(polygon: readonly Point[], rim: Point[], size: number): { inner: Point[]; triangles: number[] } {
  const key = JSON.stringify([polygon, size]);
  if (latest?.key === key) return latest;
  let inner = lattice(polygon, size);
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) inner = smoothed(polygon, rim, inner);
  latest = { key, inner, triangles: triangulate(polygon, rim, inner).flat() };
  return latest;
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
  const triangles = Array.from({ length: delaunay.triangles.length / 3 }, (_, triangle) =>
    // Delaunator's triangles turn clockwise.
    [...delaunay.triangles.subarray(3 * triangle, 3 * triangle + 3)].reverse(),
  ).filter(
    (nodes) => nodes.every((node) => node < points.length) && encloses(sides, mean(nodes.map((node) => points[node]))),
  );
  splitCorners(triangles, points, rim.length);
  return triangles;
}

/** A triangle that fills a corner alone would flatten as the corner opens. It swaps diagonals with its neighbour. */
function splitCorners(triangles: number[][], points: readonly Point[], rimCount: number): void {
  for (const own of triangles) {
    const corner = own.find(
      (node) => node < rimCount && [1, rimCount - 1].every((k) => own.includes((node + k) % rimCount)),
    );
    if (corner === undefined) continue;
    const [before, after] = [(corner + rimCount - 1) % rimCount, (corner + 1) % rimCount];
    const other = triangles.find((nodes) => nodes !== own && nodes.includes(before) && nodes.includes(after));
    const far = other?.find((node) => node !== before && node !== after);
    if (far === undefined || far < rimCount) continue;
    const halves = [
      [before, corner, far],
      [corner, after, far],
    ];
    if (halves.some(([a, b, c]) => aspectRatio(points[a], points[b], points[c]) < LEAST_HALF)) continue;
    own.splice(0, 3, ...halves[0]);
    other!.splice(0, 3, ...halves[1]);
  }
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

function mean(points: readonly Point[]): Point {
  const along = (axis: number): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return [along(0), along(1)];
}
