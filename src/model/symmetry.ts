import { boundsOf, type Vec3 } from '../mesh/triangle-mesh.js';
import { edgeEnd, edgeStart, twinEdges } from '../mesh/edges.js';
import type { MirrorPlane } from '../mesh/rigid-fit.js';
import type { Model } from './model.js';

export type { MirrorPlane };

const TRANSLATIONS = 0b111;

type Edge = readonly [number, number];

/**
 * The planes about which a half or quarter model mirrors, at most one for each axis. Such a plane bounds the sheet,
 * and holds a stretch of its outline that cannot leave the plane at the end, and can slide in it in some stage.
 */
export function symmetryPlanes({ sheet, stages }: Model): MirrorPlane[] {
  const { coordinates, triangles } = sheet;
  const outline: Edge[] = [];
  twinEdges(triangles, coordinates.length / 3).forEach((twin, edge) => {
    if (twin < 0) outline.push([edgeStart(triangles, edge), edgeEnd(triangles, edge)]);
  });
  const fixedOn = ([a, b]: Edge, stage: number): number => stages[stage].fixedDofs[a] & stages[stage].fixedDofs[b];
  // What is fixed at every node, as in plane strain, is no support of the edge.
  const everywhere = stages.map(({ fixedDofs }) => fixedDofs.reduce((a, b) => a & b));
  const slides = (edge: Edge, across: number): boolean =>
    (fixedOn(edge, stages.length - 1) & across) > 0 &&
    everywhere.some((all, stage) => (fixedOn(edge, stage) & TRANSLATIONS & (across | ~all)) === across);

  const { low, high } = boundsOf(coordinates);
  return [0, 1, 2].flatMap((axis) => {
    const bounds = [low[axis], high[axis]];
    const tolerance = 1e-6 * (bounds[1] - bounds[0]);
    const liesIn = (edge: Edge, bound: number): boolean =>
      edge.every((node) => Math.abs(coordinates[3 * node + axis] - bound) < tolerance);
    const offset = bounds.find((bound) => outline.some((edge) => liesIn(edge, bound) && slides(edge, 1 << axis)));
    return offset === undefined ? [] : [{ axis, offset }];
  });
}

/** A force or a normal, where it meets its mirror images: their components across the planes cancel. */
export function withinPlanes(vector: Vec3, planes: readonly { axis: number }[]): Vec3 {
  const part = (k: number): number => (planes.some(({ axis }) => axis === k) ? 0 : vector[k]);
  return [part(0), part(1), part(2)];
}
