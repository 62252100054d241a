import { cornersOf } from '../../src/mesh/triangle-mesh.js';
import { pointOf } from './meshes.js';
import { X, Y, Z, displacementOf, lastFrame } from './models.js';

/** What the references give of a quarter model whose first tool is the punch. */
export function stampingFigures(result) {
  const { sheet } = result.model;
  const { thickness, tools } = lastFrame(result);
  const moveNear = (x, y) => {
    const distances = [...sheet.nodeIds]
      .map((_, node) => pointOf(sheet.coordinates, node))
      .map((p) => Math.hypot(p[X] - x, p[Y] - y));
    return [X, Y, Z].map((axis) => displacementOf(result, distances.indexOf(Math.min(...distances)), axis));
  };
  const initial = sheet.parts[0].material.thickness;
  const leastThickness = Math.min(...thickness);
  const corners = cornersOf(sheet, thickness.indexOf(leastThickness));
  return {
    drawX: -moveNear(1e3, 0)[X],
    drawY: -moveNear(0, 1e3)[Y],
    drawDiagonal: Math.hypot(...moveNear(1e3, 1e3).slice(0, 2)),
    poleHeight: moveNear(0, 0)[Z],
    poleThinning: 1 - thickness[0] / initial,
    thinning: 1 - leastThickness / initial,
    leastThickness,
    thinnestRadius: Math.hypot(...[X, Y].map((axis) => corners.reduce((sum, corner) => sum + corner[axis] / 3, 0))),
    punchForce: tools[0]?.force[Z],
  };
}
