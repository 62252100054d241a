import { twinEdges } from '../../src/mesh/edges.js';
import type { MirrorPlane } from '../../src/mesh/rigid-fit.js';
import { cornersOf, dot, subtract, type TriangleMesh } from '../../src/mesh/triangle-mesh.js';
import { createProbe, writeToolSurface } from '../contact/tool-surface.js';
import type { FlowKernel } from './kernel.js';
import { cornerNormals } from './tool-normals.js';

/** The corner of the same facet that lies `by` places further round. */
const turn = (corner: number, by: number): number => corner - (corner % 3) + ((corner + by) % 3);

/** Returns the address of a `SmoothSurface` of kernel/smooth-surface.ts. */
export function writeSmoothSurface(
  kernel: FlowKernel,
  mesh: TriangleMesh,
  mirrors: readonly MirrorPlane[],
  thickness: number,
): number {
  const twins = twinEdges(mesh.triangles, mesh.coordinates.length / 3);
  const normals = cornerNormals(mesh, twins, mirrors, thickness);
  const smoothlyAcross = (edge: number): number => {
    const twin = twins[edge];
    const shared =
      twin >= 0 &&
      (normals[turn(edge, 1)] === normals[turn(twin, 2)] || normals[turn(edge, 2)] === normals[turn(twin, 1)]);
    return shared ? Math.floor(twin / 3) : -1;
  };
  const patches = kernel.table('Patch', twins.length / 3);
  let roughness = 0;
  for (let facet = 0; facet < patches.length; facet++) {
    const places = cornersOf(mesh, facet);
    const n = normals.slice(3 * facet, 3 * facet + 3);
    const bulge = (i: number, j: number): number => dot(subtract(n[j], n[i]), subtract(places[j], places[i])) / 2;
    const bulges = [bulge(1, 2), bulge(2, 0), bulge(0, 1)];
    const neighbours = [0, 1, 2].map((k) => smoothlyAcross(3 * facet + k));
    patches.setTriple(facet, ['nx', 'ny', 'nz'], n[0]);
    patches.setTriple(facet, ['turn1x', 'turn1y', 'turn1z'], subtract(n[1], n[0]));
    patches.setTriple(facet, ['turn2x', 'turn2y', 'turn2z'], subtract(n[2], n[0]));
    patches.setTriple(facet, ['bulge0', 'bulge1', 'bulge2'], bulges);
    patches.setTriple(facet, ['across0', 'across1', 'across2'], neighbours);
    roughness = Math.max(roughness, Math.max(...bulges) / 3);
  }
  return kernel.table('SmoothSurface').set(0, {
    surface: writeToolSurface(kernel, mesh, thickness),
    patches: patches.address,
    probe: createProbe(kernel).address,
    roughness,
  }).address;
}
