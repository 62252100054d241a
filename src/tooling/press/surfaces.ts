// One quarter of each drawn tool. The sheet's mid-surface is z = 0, and the punch moves down.
import { between, distance, quarterTurn, shares, type Point } from '../../mesh/plane.js';
import type { TriangleMesh } from '../../mesh/triangle-mesh.js';
import { FACETS_IN_A_QUARTER_TURN, guardLength, type Footprint } from './footprint.js';
import type { PunchShape } from './shapes.js';

/** A line round the tool at one height. A single point is an apex. */
interface Ring {
  points: Point[];
  z: number;
}

export interface ToolSizes {
  thickness: number;
  /** How far the walls run on past their radii. */
  wall: number;
  /** The blank's largest x and y. */
  reach: Point;
}

export function punchSurface(
  { footprint, noseRadius, flat }: PunchShape,
  { thickness, wall }: ToolSizes,
): TriangleMesh {
  const face = thickness / 2;
  const nose = shares(FACETS_IN_A_QUARTER_TURN * (flat ? 1 : 2)).map((share) => {
    const [cos, sin] = quarterTurn(share);
    return { points: footprint.contour(noseRadius * (sin - 1)), z: face + noseRadius * (1 - cos) };
  });
  const centre = { points: footprint.centre, z: face };
  const side = nose.at(-1)!;
  const top = { points: side.points, z: side.z + wall };
  const inner = flat ? [guardRing(nose[0], centre, noseRadius), nose[0]] : [];
  return loft([centre, ...inner, ...nose.slice(1), guardRing(side, top, noseRadius), top]);
}

export function dieSurface(
  footprint: Footprint,
  { clearance, radius }: { clearance: number; radius: number },
  sizes: ToolSizes,
): TriangleMesh {
  const face = -sizes.thickness / 2;
  const shoulder = shares(FACETS_IN_A_QUARTER_TURN).map((share) => {
    const [cos, sin] = quarterTurn(share);
    return { points: footprint.contour(clearance + radius * (1 - sin)), z: face - radius * (1 - cos) };
  });
  const rim = { points: footprint.rim(shoulder[0].points, sizes.reach), z: face };
  const side = shoulder.at(-1)!;
  const bottom = { points: side.points, z: side.z - sizes.wall };
  return loft([rim, guardRing(shoulder[0], rim, radius), ...shoulder, guardRing(side, bottom, radius), bottom]);
}

/** A flat with the die's opening. */
export function holderSurface(footprint: Footprint, clearance: number, { thickness, reach }: ToolSizes): TriangleMesh {
  const opening = footprint.contour(clearance);
  return loft([opening, footprint.rim(opening, reach)].map((points) => ({ points, z: thickness / 2 })));
}

/** A ring on the flat that leads from the end of an arc to `far`. */
function guardRing(end: Ring, far: Ring, radius: number): Ring {
  const flat = Math.hypot(distance(end.points[0], far.points[0]), far.z - end.z);
  const share = guardLength(radius, flat) / flat;
  const points = end.points.map((point, index) => between(point, far.points[index] ?? far.points[0], share));
  return { points, z: end.z + share * (far.z - end.z) };
}

/** Joins each ring to the next. The surface faces down where the rings grow, and up where they shrink. */
function loft(rings: readonly Ring[]): TriangleMesh {
  const triangles: number[] = [];
  let start = 0;
  rings.slice(1).forEach(({ points }, previous) => {
    const count = rings[previous].points.length;
    for (let k = 0; k + 1 < points.length; k++) {
      const [from, to] = [start + Math.min(k, count - 1), start + count + k];
      triangles.push(from, to + 1, to);
      if (count > 1) triangles.push(from, from + 1, to + 1);
    }
    start += count;
  });
  const coordinates = rings.flatMap(({ points, z }) => points.flatMap(([x, y]) => [x, y, z]));
  return { coordinates: Float64Array.from(coordinates), triangles: Int32Array.from(triangles) };
}
