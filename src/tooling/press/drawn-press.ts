import { edgeEnd, edgeStart, twinEdges } from '../../mesh/edges.js';
import { encloses, sidesOf, type Point } from '../../mesh/plane.js';
import { boundsOf, vectorAt, withMirrorImages, type TriangleMesh } from '../../mesh/triangle-mesh.js';
import { rounded } from '../../text/wording.js';
import type { DrawnTooling } from '../input/schema.js';
import { mirroredAxes, modelledAxes } from '../input/symmetry.js';
import { ToolingError } from '../input/values.js';
import type { Press, Workpiece } from './press.js';
import { punchShape } from './shapes.js';
import { dieSurface, holderSurface, punchSurface } from './surfaces.js';

export function checkClearance({ die }: DrawnTooling, thickness: number): void {
  if (die.clearance < thickness) {
    throw new ToolingError(
      'die.clearance',
      `${rounded(die.clearance)} would iron the sheet, which is not modelled; make it at least the thickness, ${rounded(thickness)}`,
    );
  }
}

/** Draws the tools of a parametric shape round the blank. */
export function drawnPress(tooling: DrawnTooling, { blank, thickness, held }: Workpiece): Press {
  const { die, process } = tooling;
  checkClearance(tooling, thickness);
  const sizes = { thickness, wall: process.depth + 5 * thickness, reach: reachOf(blank) };
  const shape = punchShape(tooling, sizes.reach[1]);
  if (flangeRim(tooling, blank).length === 0) {
    const [[edge]] = shape.footprint.contour(die.clearance + die.radius);
    throw new ToolingError(
      'blank',
      `does not reach the die's flat, which starts at x = ${rounded(edge)}; make it larger (its width runs along x)`,
    );
  }
  const quarters: Press['tools'] = [
    { name: 'punch', mesh: punchSurface(shape, sizes) },
    { name: 'die', mesh: dieSurface(shape.footprint, die, sizes) },
  ];
  if (held) quarters.push({ name: 'holder', mesh: holderSurface(shape.footprint, die.clearance, sizes) });
  return {
    tools: quarters.map(({ name, mesh }) => ({ name, mesh: withMirrorImages(mesh, modelledAxes(tooling)) })),
    direction: -1,
    warnings: [],
  };
}

function reachOf({ coordinates }: TriangleMesh): Point {
  const { low, high } = boundsOf(coordinates);
  return [Math.max(-low[0], high[0]), Math.max(-low[1], high[1])];
}

/** The nodes of the blank's cut edge that lie on the die's flat, or just at its start. */
export function flangeRim(tooling: DrawnTooling, blank: TriangleMesh): number[] {
  const { footprint } = punchShape(tooling, reachOf(blank)[1]);
  const shoulder = footprint.contour(tooling.die.clearance + 0.99 * tooling.die.radius);
  const opening = sidesOf([[-1, -1], [shoulder[0][0], -1], ...shoulder, [-1, shoulder.at(-1)![1]]]);
  const nodes = new Set<number>();
  twinEdges(blank.triangles, blank.coordinates.length / 3).forEach((twin, edge) => {
    const ends = [edgeStart(blank.triangles, edge), edgeEnd(blank.triangles, edge)];
    const onPlane = (axis: number): boolean => ends.every((node) => blank.coordinates[3 * node + axis] === 0);
    if (twin < 0 && !mirroredAxes(tooling).some(onPlane)) for (const node of ends) nodes.add(node);
  });
  return [...nodes].filter((node) => {
    const [x, y] = vectorAt(blank.coordinates, node);
    return !encloses(opening, [Math.abs(x), Math.abs(y)]);
  });
}
