import { orientAlongZ } from '../../mesh/orient.js';
import { boundsOf, type TriangleMesh } from '../../mesh/triangle-mesh.js';
import { rounded } from '../../text/wording.js';
import type { Tooling } from '../input/schema.js';
import { mirroredAxes } from '../input/symmetry.js';
import { ToolingError } from '../input/values.js';

/** Of the blank's size: a node this near to a plane was meant to lie on it. */
const ON_PLANE = 1e-5;

/** Turns a mesh from a file to face up, and puts its nodes exactly on the planes that they belong to. */
export function importedBlank(tooling: Tooling, given: TriangleMesh): TriangleMesh {
  const { mesh, undecidedPieces, closedPieces } = orientAlongZ(given, 1);
  if (undecidedPieces + closedPieces > 0) {
    throw new ToolingError(
      'blank.file',
      "must hold the sheet's mid-surface, lying across z; this is a solid or upright",
    );
  }
  const { low, high } = boundsOf(mesh.coordinates);
  const tolerance = ON_PLANE * Math.max(high[0] - low[0], high[1] - low[1]);
  const extent = (axis: number): string => `${'xyz'[axis]} runs from ${rounded(low[axis])} to ${rounded(high[axis])}`;
  const axes = mirroredAxes(tooling);
  for (const axis of axes) {
    if (Math.min(Math.abs(low[axis]), Math.abs(high[axis])) <= tolerance) continue;
    throw new ToolingError(
      'symmetry',
      `${tooling.symmetry} needs a blank that ends on ${'xy'[axis]} = 0, but its ${extent(axis)}; shift it, or use whole`,
    );
  }
  const drawnTools = tooling.shape !== 'meshes';
  if (drawnTools && (high[2] - low[2] > tolerance || axes.some((axis) => low[axis] < -tolerance))) {
    throw new ToolingError(
      'blank.file',
      `must be flat, and on the positive side of any symmetry plane, for a ${tooling.shape}`,
    );
  }
  const coordinates = mesh.coordinates.map((value, index) => {
    if (index % 3 === 2) return drawnTools ? 0 : value;
    return axes.includes(index % 3) && Math.abs(value) <= tolerance ? 0 : value;
  });
  return { coordinates, triangles: mesh.triangles };
}
