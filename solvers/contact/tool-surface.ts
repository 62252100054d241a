// Lays a tool out for the search in kernel/. It serves any kernel that includes that search.
import type { Structs } from '#kernels/explicit';
import { edgeEnd, edgeStart, twinEdges } from '../../src/mesh/edges.js';
import {
  add,
  areaVector,
  cornersOf,
  cross,
  dot,
  norm,
  scale,
  subtract,
  unit,
  vectorAt,
  type TriangleMesh,
} from '../../src/mesh/triangle-mesh.js';
import type { KernelInstance } from '../backend/kernel-instance.js';
import type { Table } from '../backend/table.js';
import { buildBoxTree } from './box-tree.js';

type SearchStructs = Pick<Structs, 'Facet' | 'Vertex' | 'Box' | 'Surface' | 'Probe' | 'Projection'>;
type SearchKernel = Pick<KernelInstance<unknown, SearchStructs>, 'table' | 'int32s'>;

/** MAX_LISTED + 1 of kernel/neighbourhood.ts. */
const PROJECTIONS_IN_A_PROBE = 9;

function writeFacets(kernel: SearchKernel, mesh: TriangleMesh, twins: Int32Array): number {
  const facets = kernel.table('Facet', mesh.triangles.length / 3);
  for (let facet = 0; facet < facets.length; facet++) {
    const corners = cornersOf(mesh, facet);
    const e1 = subtract(corners[1], corners[0]);
    const e2 = subtract(corners[2], corners[0]);
    const normal = cross(e1, e2);
    const heights = [subtract(corners[2], corners[1]), e2, e1].map((edge) => norm(normal) / norm(edge));
    const neighbours = vectorAt(twins, facet).map((twin) => Math.floor(twin / 3));
    facets.setTriple(facet, ['px', 'py', 'pz'], corners[0]);
    facets.setTriple(facet, ['e1x', 'e1y', 'e1z'], e1);
    facets.setTriple(facet, ['e2x', 'e2y', 'e2z'], e2);
    facets.setTriple(facet, ['nx', 'ny', 'nz'], unit(normal));
    facets.setTriple(facet, ['height0', 'height1', 'height2'], heights);
    facets.setTriple(facet, ['vertex0', 'vertex1', 'vertex2'], vectorAt(mesh.triangles, facet));
    facets.setTriple(facet, ['across0', 'across1', 'across2'], neighbours);
    facets.set(facet, { a11: dot(e1, e1), a12: dot(e1, e2), a22: dot(e2, e2) });
  }
  return facets.address;
}

function writeVertices(kernel: SearchKernel, mesh: TriangleMesh, twins: Int32Array): number {
  const { coordinates, triangles } = mesh;
  const vertices = kernel.table('Vertex', coordinates.length / 3);
  const normals = new Float64Array(coordinates.length);
  triangles.forEach((vertex, edge) => {
    const ends = [edgeStart(triangles, edge), edgeEnd(triangles, edge)];
    const a = subtract(vectorAt(coordinates, ends[0]), vectorAt(coordinates, vertex));
    const b = subtract(vectorAt(coordinates, ends[1]), vectorAt(coordinates, vertex));
    const angle = Math.atan2(norm(cross(a, b)), dot(a, b));
    const weighted = scale(unit(areaVector(mesh, Math.floor(edge / 3))), angle);
    normals.set(add(vectorAt(normals, vertex), weighted), 3 * vertex);
    if (twins[edge] < 0) for (const end of ends) vertices.set(end, { onRim: 1 });
  });
  for (let vertex = 0; vertex < vertices.length; vertex++)
    vertices.setTriple(vertex, ['nx', 'ny', 'nz'], unit(vectorAt(normals, vertex)));
  return vertices.address;
}

/** Returns the address of a `Surface`. The sheet's thickness is a good `skin`. */
export function writeToolSurface(kernel: SearchKernel, mesh: TriangleMesh, skin: number): number {
  const twins = twinEdges(mesh.triangles, mesh.coordinates.length / 3);
  const tree = buildBoxTree(mesh);
  const boxes = kernel.table('Box', tree.boxes.length);
  tree.boxes.forEach(({ min, max, first, count }, index) => {
    boxes.setTriple(index, ['minX', 'minY', 'minZ'], min);
    boxes.setTriple(index, ['maxX', 'maxY', 'maxZ'], max);
    boxes.set(index, { first, count });
  });
  const order = kernel.int32s(tree.order.length);
  order.set(tree.order);
  return kernel.table('Surface').set(0, {
    facets: writeFacets(kernel, mesh, twins),
    vertices: writeVertices(kernel, mesh, twins),
    boxes: boxes.address,
    order: order.byteOffset,
    skin,
  }).address;
}

export function createProbe(kernel: SearchKernel): Table<Structs['Probe']> {
  return kernel.table('Probe').set(0, { projections: kernel.table('Projection', PROJECTIONS_IN_A_PROBE).address });
}
