// The checks of one surface: the whole sheet, or a tool.
import { connectedPieces, edgeEnd, edgeStart, partnerEdges, triangleOf } from '../../mesh/edges.js';
import type { NumberedMesh } from '../../model/model.js';

/** Reports a fault of a triangle, as the rest of a sentence that starts with its name. */
export type ReportFault = (kind: string, triangle: number, fault: () => string) => void;

/** A triangle that is lower than this share of its longest side has no normal to speak of. */
const FLATTEST = 1e-9;

export function checkSurface(mesh: NumberedMesh, isSheet: boolean, report: ReportFault): void {
  const { triangles, nodeIds, elementIds } = mesh;
  for (let triangle = 0; triangle < elementIds.length; triangle++) {
    if (!isDegenerate(mesh, triangle)) continue;
    report('degenerate', triangle, () => `has no area: its nodes ${nodesOf(mesh, triangle).join(' ')} lie on one line`);
  }
  const partners = partnerEdges(triangles, nodeIds.length, (edge, repeated) => {
    if (repeated !== undefined) {
      const other = elementIds[triangleOf(repeated)];
      report('duplicate', triangleOf(edge), () => `has the nodes of ELEMENT ${other}; remove one`);
    } else if (isSheet) {
      const ends = [edgeStart(triangles, edge), edgeEnd(triangles, edge)].sort((a, b) => a - b);
      const side = `between nodes ${nodeIds[ends[0]]} and ${nodeIds[ends[1]]}`;
      report('branch', triangleOf(edge), () => `is a third triangle on the edge ${side}; a sheet cannot branch`);
    }
  });
  const { pieces, sides } = connectedPieces(triangles, partners, (triangle) =>
    report('twisted', triangle, () => 'closes a surface that has only one side; check the nodes near it'),
  );
  for (const piece of pieces) {
    const minority = piece.reduce((sum, triangle) => sum + sides[triangle], 0) >= 0 ? -1 : 1;
    for (const triangle of piece.filter((each) => sides[each] === minority).sort((a, b) => a - b)) {
      const [a, b, c] = nodesOf(mesh, triangle);
      const advice = `write its nodes as ${a} ${c} ${b}`;
      report('turned', triangle, () => `is oriented against the rest of its surface; ${advice}`);
    }
  }
}

function nodesOf({ triangles, nodeIds }: NumberedMesh, triangle: number): number[] {
  return [0, 1, 2].map((corner) => nodeIds[triangles[3 * triangle + corner]]);
}

// In scalars, because a study runs this for every triangle of every evaluation.
function isDegenerate({ coordinates: x, triangles }: NumberedMesh, triangle: number): boolean {
  const a = 3 * triangles[3 * triangle];
  const b = 3 * triangles[3 * triangle + 1];
  const c = 3 * triangles[3 * triangle + 2];
  const ux = x[b] - x[a];
  const uy = x[b + 1] - x[a + 1];
  const uz = x[b + 2] - x[a + 2];
  const vx = x[c] - x[a];
  const vy = x[c + 1] - x[a + 1];
  const vz = x[c + 2] - x[a + 2];
  const crossSquared = (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2;
  const sideSquared = Math.max(ux * ux + uy * uy + uz * uz, vx * vx + vy * vy + vz * vz);
  return crossSquared <= (FLATTEST * sideSquared) ** 2;
}
