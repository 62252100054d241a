// The element has no rotations, so each edge is told how it takes part in bending: by its fold with a neighbour,
// by keeping its slope, or not at all.
import { edgeEnd, edgeStart, twinEdges } from '../../src/mesh/edges.js';
import { areaVector, subtract, unit, vectorAt, type TriangleMesh } from '../../src/mesh/triangle-mesh.js';
import { AXES } from './explicit-kernel.js';
import { foldGain, hingeWeights } from './hinge-weights.js';
import type { ElementPlace, KernelSheet } from './kernel-sheet.js';

const SLOPE = ['slope0', 'slope1', 'slope2'] as const;
const TWIN = ['twin0', 'twin1', 'twin2'] as const;
const JOINED = ['joined0', 'joined1', 'joined2'] as const;
const WEIGHT = [
  ['weight00', 'weight01', 'weight02'],
  ['weight10', 'weight11', 'weight12'],
  ['weight20', 'weight21', 'weight22'],
] as const;

/** A smaller component of an edge's direction counts as none. */
const ALIGNMENT = 1e-3;

/** `fixedDofs` has a bit for each fixed translation (0 to 2) and rotation (3 to 5) of each node. */
function keepsSlope(mesh: TriangleMesh, edge: number, fixedDofs: Uint8Array): boolean {
  const [start, end] = [edgeStart(mesh.triangles, edge), edgeEnd(mesh.triangles, edge)];
  const fixed = fixedDofs[start] & fixedDofs[end];
  if (fixed === 0) return false;
  const direction = unit(subtract(vectorAt(mesh.coordinates, end), vectorAt(mesh.coordinates, start)));
  const isAcross = (axis: number): boolean => Math.abs(direction[axis]) < ALIGNMENT;
  if (AXES.every((axis) => isAcross(axis) || fixed & (8 << axis))) return true;
  // A sheet that lies along the plane, rather than crossing it, is simply supported there.
  const normal = unit(areaVector(mesh, Math.floor(edge / 3)));
  return AXES.some((axis) => (fixed & 7) === 1 << axis && isAcross(axis) && Math.abs(normal[axis]) < Math.SQRT1_2);
}

/** Returns the boundary edges that keep their slope. */
export function applyEdgeConditions(sheet: KernelSheet, fixedDofs: Uint8Array): number[] {
  const mesh = { triangles: sheet.mesh.triangles, coordinates: sheet.nodes.positions() };
  const placeOf = (edge: number): ElementPlace => sheet.places[Math.floor(edge / 3)];
  const partners = twinEdges(mesh.triangles, sheet.nodes.count).map((twin, edge) => {
    if (!placeOf(edge).owner.bends) return -1;
    if (twin >= 0 && placeOf(twin).owner.bends) return twin;
    return keepsSlope(mesh, edge, fixedDofs) ? edge : -1;
  });
  const rigidities = Float64Array.from(sheet.places, ({ owner }) => {
    const { young, poisson, thickness } = owner.part.material;
    return (young * thickness ** 3) / (1 - poisson ** 2);
  });
  const weights = hingeWeights(sheet.mesh, partners, rigidities);
  partners.forEach((partner, edge) => {
    const { owner, lane } = placeOf(edge);
    const twin = partner < 0 ? edge : partner;
    const other = placeOf(twin);
    owner.hinges.setLaneField(lane, JOINED[edge % 3], partner < 0 ? 0 : 1);
    owner.hinges.setLaneField(lane, TWIN[edge % 3], other.owner.hinges.laneAddress(other.lane, SLOPE[twin % 3]));
    for (const j of AXES) owner.hinges.setLaneField(lane, WEIGHT[edge % 3][j], weights[3 * edge + j]);
  });
  for (const { owner, lane, element } of sheet.places) {
    if (!owner.bends) continue;
    owner.setFreeEdges(
      lane,
      AXES.filter((k) => partners[3 * element + k] < 0),
    );
    owner.limits.setLaneField(lane, 'foldGain', foldGain(element, weights, partners));
  }
  return [...partners.filter((partner, edge) => partner === edge)];
}
