// The checks of one surface: the whole sheet, or a tool.
import { edgeEnd, edgeStart } from '../../mesh/edges.js';
import type { NumberedMesh } from '../../model/model.js';

/** Reports a fault of a triangle, as the rest of a sentence that starts with its name. */
export type ReportFault = (kind: string, triangle: number, fault: () => string) => void;

/** A triangle that is lower than this share of its longest side has no normal to speak of. */
const FLATTEST = 1e-9;
const NONE = -1;

export function checkSurface(mesh: NumberedMesh, isSheet: boolean, report: ReportFault): void {
  for (let triangle = 0; triangle < mesh.elementIds.length; triangle++) {
    if (!isDegenerate(mesh, triangle)) continue;
    report('degenerate', triangle, () => `has no area: its nodes ${nodesOf(mesh, triangle).join(' ')} lie on one line`);
  }
  checkOrientation(mesh, pairEdges(mesh, isSheet, report), report);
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

const triangleOf = (edge: number): number => Math.floor(edge / 3);

/** For each edge, the one other edge between the same nodes, whichever way it runs. */
function pairEdges(mesh: NumberedMesh, isSheet: boolean, report: ReportFault): Int32Array {
  const { triangles, nodeIds, elementIds } = mesh;
  const firstAt = new Int32Array(nodeIds.length).fill(NONE);
  const nextAt = new Int32Array(triangles.length);
  for (let edge = triangles.length - 1; edge >= 0; edge--) {
    const low = Math.min(edgeStart(triangles, edge), edgeEnd(triangles, edge));
    nextAt[edge] = firstAt[low];
    firstAt[low] = edge;
  }
  const partners = new Int32Array(triangles.length).fill(NONE);
  const seenFrom = new Int32Array(nodeIds.length).fill(NONE);
  const firstTo = new Int32Array(nodeIds.length);
  const branches: number[] = [];
  const meet = (edge: number, first: number, low: number, high: number): void => {
    const second = partners[first];
    // An edge has the index of the corner that faces it.
    const twin = triangles[edge] === triangles[first] ? first : triangles[edge] === triangles[second] ? second : NONE;
    if (twin !== NONE) {
      report(
        'duplicate',
        triangleOf(edge),
        () => `has the nodes of ELEMENT ${elementIds[triangleOf(twin)]}; remove one`,
      );
    } else if (second === NONE) {
      partners[first] = edge;
      partners[edge] = first;
    } else {
      branches.push(first, second);
      const side = `between nodes ${nodeIds[low]} and ${nodeIds[high]}`;
      if (isSheet)
        report('branch', triangleOf(edge), () => `is a third triangle on the edge ${side}; a sheet cannot branch`);
    }
  };
  for (let low = 0; low < nodeIds.length; low++) {
    for (let edge = firstAt[low]; edge !== NONE; edge = nextAt[edge]) {
      const high = Math.max(edgeStart(triangles, edge), edgeEnd(triangles, edge));
      if (seenFrom[high] === low) meet(edge, firstTo[high], low, high);
      else {
        seenFrom[high] = low;
        firstTo[high] = edge;
      }
    }
  }
  for (const edge of branches) partners[edge] = NONE;
  return partners;
}

/** Walks each connected patch, and blames the triangles that are turned against most of it. */
function checkOrientation(mesh: NumberedMesh, partners: Int32Array, report: ReportFault): void {
  const { triangles, elementIds } = mesh;
  const sides = new Int8Array(elementIds.length);
  for (let seed = 0; seed < sides.length; seed++) {
    if (sides[seed] !== 0) continue;
    sides[seed] = 1;
    const patch = [seed];
    let balance = 0;
    for (const triangle of patch) {
      balance += sides[triangle];
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (partners[edge] === NONE) continue;
        const neighbour = triangleOf(partners[edge]);
        const agree = edgeStart(triangles, edge) !== edgeStart(triangles, partners[edge]);
        const side = agree ? sides[triangle] : -sides[triangle];
        if (sides[neighbour] === 0) {
          sides[neighbour] = side;
          patch.push(neighbour);
        } else if (sides[neighbour] !== side) {
          report('twisted', triangle, () => 'closes a surface that has only one side; check the nodes near it');
        }
      }
    }
    if (balance === patch.length) continue;
    for (const triangle of patch.filter((t) => sides[t] === (balance >= 0 ? -1 : 1)).sort((a, b) => a - b)) {
      const [a, b, c] = nodesOf(mesh, triangle);
      report(
        'turned',
        triangle,
        () => `is oriented against the rest of its surface; write its nodes as ${a} ${c} ${b}`,
      );
    }
  }
}
