import { edgeEnd, edgeStart, twinEdges } from '../mesh/edges.js';
import type { MirrorPlane } from '../mesh/rigid-fit.js';
import type { Model } from '../model/model.js';

const TRANSLATIONS = 0b111;

/**
 * The planes about which a half or quarter model mirrors, at most one for each axis. Such a plane bounds the sheet,
 * and holds a stretch of its outline that cannot leave the plane but can slide in it.
 */
export function symmetryPlanes({ sheet, stages }: Model): MirrorPlane[] {
  const { coordinates, triangles } = sheet;
  const { fixedDofs } = stages[stages.length - 1];
  const outline: number[][] = [];
  twinEdges(triangles, coordinates.length / 3).forEach((twin, edge) => {
    if (twin < 0) outline.push([edgeStart(triangles, edge), edgeEnd(triangles, edge)]);
  });
  return [0, 1, 2].flatMap((axis) => {
    const values = coordinates.filter((_, index) => index % 3 === axis);
    const bounds = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const tolerance = 1e-6 * (bounds[1] - bounds[0]);
    const slidesIn = (offset: number, node: number): boolean =>
      Math.abs(values[node] - offset) < tolerance && (fixedDofs[node] & TRANSLATIONS) === 1 << axis;
    const offset = bounds.find((bound) => outline.some((edge) => edge.every((node) => slidesIn(bound, node))));
    return offset === undefined ? [] : [{ axis, offset }];
  });
}
