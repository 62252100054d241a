// Fits the tools to the blank: drawn from their dimensions, or taken from mesh files.
import { edgeEnd, edgeStart, twinEdges } from '../../mesh/edges.js';
import { orientAlongZ } from '../../mesh/orient.js';
import { encloses, sidesOf, type Point } from '../../mesh/plane.js';
import { boundsOf, moved, vectorAt, withMirrorImages, type TriangleMesh } from '../../mesh/triangle-mesh.js';
import { verticalGap } from '../../mesh/vertical-gap.js';
import { rounded } from '../../text/wording.js';
import type { MeshLibrary } from '../input/mesh-library.js';
import { mirroredAxes, modelledAxes, type DrawnTooling, type MeshTooling } from '../input/schema.js';
import { ToolingError } from '../input/values.js';
import { punchShape } from './shapes.js';
import { dieSurface, holderSurface, punchSurface } from './surfaces.js';

export type ToolName = 'punch' | 'die' | 'holder';

/** The tools, facing the sheet and touching it. */
export interface Press {
  tools: { name: ToolName; mesh: TriangleMesh }[];
  /** The punch and the holder push along z with this sign. */
  direction: 1 | -1;
  warnings: string[];
}

/** What the tools are fitted to. */
export interface Workpiece {
  blank: TriangleMesh;
  thickness: number;
  /** Whether a holder presses on it. */
  held: boolean;
}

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

/** Takes the tools from their files, turns them to face the sheet, and moves each along z until it touches. */
export function importedPress(
  tooling: MeshTooling,
  { blank, thickness, held }: Workpiece,
  library: MeshLibrary,
): Press {
  if (held && !tooling.holder)
    throw new ToolingError('process.holder_force', 'has no holder to act on; add holder: {file}');
  const names: ToolName[] = held ? ['punch', 'die', 'holder'] : ['punch', 'die'];
  const given = names.map((name) => library.load(name, tooling[name]!));
  const stated = tooling.process.direction;
  const direction = (stated ? stated === 'up' : liesBelow(given[0], blank) && liesBelow(blank, given[1])) ? 1 : -1;
  const warnings: string[] = [];
  const tools = names.map((name, index) => {
    const facing = name === 'die' ? (-direction as 1 | -1) : direction;
    const { mesh, undecidedPieces } = orientAlongZ(given[index], facing);
    if (undecidedPieces > 0) {
      warnings.push(
        `The ${name} has ${undecidedPieces} loose upright pieces, which may face the wrong way. Join them to the rest of its mesh.`,
      );
    }
    const gap = gapAhead(mesh, blank, facing);
    if (gap === Infinity) {
      throw new ToolingError(
        name,
        'misses the blank as seen along z; check its part, its units (scale) and its place (shift)',
      );
    }
    return { name, mesh: moved(mesh, [0, 0, facing * (gap - thickness / 2)]) };
  });
  const travel = gapAhead(tools[0].mesh, tools[1].mesh, direction) - thickness;
  if (tooling.process.depth > travel + thickness / 100) {
    warnings.push(
      `The punch closes on the die after ${rounded(travel)} mm, short of process.depth. ` +
        'Beyond that the tools squeeze the sheet, which shell elements cannot model.',
    );
  }
  return { tools, direction, warnings };
}

const gapAhead = (tool: TriangleMesh, other: TriangleMesh, facing: number): number =>
  facing < 0 ? verticalGap(tool, other) : verticalGap(other, tool);

function liesBelow(lower: TriangleMesh, upper: TriangleMesh): boolean {
  const [below, above] = [lower, upper].map((mesh) => boundsOf(mesh.coordinates));
  return below.high[2] <= above.low[2] + 1e-5 * (below.high[0] - below.low[0]);
}
