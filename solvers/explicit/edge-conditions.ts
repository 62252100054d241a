// The element has no rotations, so each edge is told how it takes part in bending: by its fold with a neighbour,
// by keeping its slope, or not at all.
import { edgeEnd, edgeStart, twinEdges } from '../../src/mesh/edges.js';
import { areaVector, subtract, unit, vectorAt, type TriangleMesh } from '../../src/mesh/triangle-mesh.js';
import { AXES } from './explicit-kernel.js';
import type { ElementPlace, SheetState } from './sheet-state.js';

const SLOPE = ['slope0', 'slope1', 'slope2'] as const;
const TWIN = ['twin0', 'twin1', 'twin2'] as const;
const FOLD = ['fold0', 'fold1', 'fold2'] as const;

/** A smaller component of an edge's direction counts as none. */
const ALIGNMENT = 1e-3;

/** `fixedDofs` has a bit for each fixed translation (0 to 2) and rotation (3 to 5) of each node. */
export function keepsSlope(mesh: TriangleMesh, edge: number, fixedDofs: Uint8Array): boolean {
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

/** A stiffer element takes less of a fold: shares go by area over bending stiffness, so equal moments bend both. */
function compliance({ state, lane }: ElementPlace): number {
  const { young, poisson, thickness } = state.part.material;
  return (state.volumes[lane] * (1 - poisson ** 2)) / (young * thickness ** 4);
}

/** Returns the boundary edges that keep their slope. */
export function applyEdgeConditions(sheet: SheetState, fixedDofs: Uint8Array): number[] {
  const mesh = { triangles: sheet.mesh.triangles, coordinates: sheet.nodes.positions() };
  const twins = twinEdges(mesh.triangles, sheet.nodes.count);
  const kept: number[] = [];
  for (const place of sheet.places) {
    const { state, lane, element } = place;
    if (!state.bends) continue;
    const free: number[] = [];
    for (const k of AXES) {
      const edge = 3 * element + k;
      const isJoined = twins[edge] >= 0 && sheet.places[Math.floor(twins[edge] / 3)].state.bends;
      const twin = isJoined ? twins[edge] : edge;
      const other = sheet.places[Math.floor(twin / 3)];
      const isKept = !isJoined && keepsSlope(mesh, edge, fixedDofs);
      if (isKept) kept.push(edge);
      if (!isJoined && !isKept) free.push(k);
      const share = isJoined || isKept ? compliance(place) / (compliance(place) + compliance(other)) : 0;
      state.blocks.setLaneField(lane, FOLD[k], 4 * state.volumes[lane] * share);
      state.blocks.setLaneField(lane, TWIN[k], other.state.blocks.laneAddress(other.lane, SLOPE[twin % 3]));
    }
    state.setFreeEdges(lane, free);
  }
  return kept;
}
