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
    const [p, q, r] = cornersOf(mesh, facet);
    const [e1, e2] = [subtract(q, p), subtract(r, p)];
    const normal = cross(e1, e2);
    const [nx, ny, nz] = unit(normal);
    const [height0, height1, height2] = [subtract(r, q), e2, e1].map((edge) => norm(normal) / norm(edge));
    const [vertex0, vertex1, vertex2] = vectorAt(mesh.triangles, facet);
    const [across0, across1, across2] = vectorAt(twins, facet).map((twin) => Math.floor(twin / 3));
    facets.set(facet, { px: p[0], py: p[1], pz: p[2], nx, ny, nz, height0, height1, height2 });
    facets.set(facet, { e1x: e1[0], e1y: e1[1], e1z: e1[2], e2x: e2[0], e2y: e2[1], e2z: e2[2] });
    facets.set(facet, { a11: dot(e1, e1), a12: dot(e1, e2), a22: dot(e2, e2) });
    facets.set(facet, { vertex0, vertex1, vertex2, across0, across1, across2 });
  }
  return facets.address;
}

function writeVertices(kernel: SearchKernel, mesh: TriangleMesh, twins: Int32Array): number {
  const { coordinates, triangles } = mesh;
  const vertices = kernel.table('Vertex', coordinates.length / 3);
  const normals = new Float64Array(coordinates.length);
  triangles.forEach((vertex, edge) => {
    const ends = [edgeStart(triangles, edge), edgeEnd(triangles, edge)];
    const [a, b] = ends.map((end) => subtract(vectorAt(coordinates, end), vectorAt(coordinates, vertex)));
    const angle = Math.atan2(norm(cross(a, b)), dot(a, b));
    const weighted = scale(unit(areaVector(mesh, Math.floor(edge / 3))), angle);
    normals.set(add(vectorAt(normals, vertex), weighted), 3 * vertex);
    if (twins[edge] < 0) for (const end of ends) vertices.set(end, { onRim: 1 });
  });
  for (let vertex = 0; vertex < vertices.length; vertex++) {
    const [nx, ny, nz] = unit(vectorAt(normals, vertex));
    vertices.set(vertex, { nx, ny, nz });
  }
  return vertices.address;
}

/** Returns the address of a `Surface`. The sheet's thickness is a good `skin`. */
export function writeToolSurface(kernel: SearchKernel, mesh: TriangleMesh, skin: number): number {
  const twins = twinEdges(mesh.triangles, mesh.coordinates.length / 3);
  const tree = buildBoxTree(mesh);
  const boxes = kernel.table('Box', tree.boxes.length);
  tree.boxes.forEach(({ min: [minX, minY, minZ], max: [maxX, maxY, maxZ], first, count }, index) => {
    boxes.set(index, { minX, minY, minZ, maxX, maxY, maxZ, first, count });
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
