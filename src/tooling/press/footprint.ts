// The punch as seen from above, one quarter of it, from the x axis round towards the y axis.
import { between, distance, quarterTurn, shares, type Point } from '../../mesh/plane.js';

/** Six degrees each. Explicit contact feels every facet. */
export const FACETS_IN_A_QUARTER_TURN = 15;

export interface Footprint {
  /** The wall's line moved outward by `offset`. It has the same number of points for any offset and dimensions. */
  contour(offset: number): Point[];
  /** Where the punch's flat face ends inward. */
  centre: Point[];
  /** Where the flat round the die's opening ends outward, a point for each of the opening's, beyond `reach` in x and y. */
  rim(opening: Point[], reach: Point): Point[];
}

/** A right angle of the outline before it is rounded. */
export interface Corner {
  at: Point;
  radius: number;
  concave?: boolean;
}

const MARGIN = 1.15;

/** A little more than the largest value, and smooth in them all. */
const beyond = (...values: number[]): number =>
  MARGIN * values.reduce((sum, value) => sum + value ** 16, 0) ** (1 / 16);

/**
 * The length of a narrow facet on a flat, beside an arc of that radius. Without it, normals that are interpolated
 * between vertices would tilt across the whole flat.
 */
export const guardLength = (radius: number, flat: number): number => 1 / (10 / radius + 4 / flat);

/** Outward along rays from the centre, to a rectangle whose corner lies on the middle ray. */
function rectangularRim(opening: Point[], reach: Point): Point[] {
  const [cornerX, cornerY] = opening[opening.length >> 1];
  const size = beyond(reach[0] / cornerX, reach[1] / cornerY, opening[0][0] / cornerX, opening.at(-1)![1] / cornerY);
  return opening.map(([x, y], index) => {
    const factor = size * (index < opening.length >> 1 ? cornerX / x : cornerY / y);
    return [factor * x, factor * y];
  });
}

export const roundFootprint = (radius: number): Footprint => ({
  // Twice as fine as a corner: a sheet drawn round a cup feels the polygon's whole radius.
  contour: (offset) =>
    shares(2 * FACETS_IN_A_QUARTER_TURN)
      .map(quarterTurn)
      .map(([x, y]) => [x * (radius + offset), y * (radius + offset)]),
  centre: [[0, 0]],
  rim: rectangularRim,
});

/** A straight wall that runs past the end of a blank of that half length. */
export function straightFootprint(halfWidth: number, halfLength: number): Footprint {
  const line = (x: number): Point[] => [
    [x, 0],
    [x, MARGIN * halfLength + halfWidth / 4],
  ];
  return {
    contour: (offset) => line(halfWidth + offset),
    centre: line(0),
    rim: ([[x]], reach) => line(beyond(x, reach[0])),
  };
}

export function corneredFootprint(corners: readonly Corner[]): Footprint {
  const contour = (offset: number): Point[] => {
    const arcs = corners.map((corner) => arcOf(corner, offset));
    const guard = (end: Point, other: Point, { radius }: Corner): Point =>
      between(end, other, guardLength(radius, distance(end, other)) / distance(end, other));
    const [start, end]: Point[] = [
      [arcs[0][0][0], 0],
      [0, arcs.at(-1)!.at(-1)![1]],
    ];
    const guarded = arcs.flatMap((arc, k) => [
      guard(arc[0], k === 0 ? start : arcs[k - 1].at(-1)!, corners[k]),
      ...arc,
      guard(arc.at(-1)!, arcs[k + 1]?.[0] ?? end, corners[k]),
    ]);
    return [start, ...guarded, end];
  };
  return { contour, centre: [[0, 0]], rim: rectangularRim };
}

/** Where an offset uses up a corner's radius, two fillets meet in a mitre. A trace of the radius stays, and fades smoothly. */
export function offsetRadius({ radius, concave }: Corner, offset: number): number {
  const [exact, trace] = [concave ? radius - offset : radius + offset, radius / 20];
  return exact >= trace ? exact : trace / 2 + trace ** 2 / (6 * trace - 4 * exact);
}

function arcOf(corner: Corner, offset: number): Point[] {
  const arm = offsetRadius(corner, offset) * (corner.concave ? -1 : 1);
  // An even count puts a point on the corner's bisector.
  return shares(FACETS_IN_A_QUARTER_TURN + 1).map((share) => {
    const [x, y] = quarterTurn(corner.concave ? 1 - share : share);
    return [corner.at[0] + offset + arm * (x - 1), corner.at[1] + offset + arm * (y - 1)];
  });
}
