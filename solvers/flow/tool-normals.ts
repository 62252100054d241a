// The normal of a tool's true surface at each corner of each facet.
import { edgeEnd, edgeStart } from '../../src/mesh/edges.js';
import {
  add,
  areaVector,
  cross,
  dot,
  norm,
  scale,
  subtract,
  unit,
  vectorAt,
  type TriangleMesh,
  type Vec3,
} from '../../src/mesh/triangle-mesh.js';
import { withinPlanes, type MirrorPlane } from '../../src/model/symmetry.js';

/** Facets that meet at more than this angle meet at a true edge. */
const CREASE_ANGLE = (35 * Math.PI) / 180;
const COPLANAR = Math.cos(2e-3);
/** Beside a larger face, a face counts fully from this share of its area, and not at all below half of that. */
const COMPARABLE = 0.3;

interface Facet {
  normal: Vec3;
  /** Of the whole plane face that the facet is part of. */
  faceArea: number;
}

function findFaces(mesh: TriangleMesh, twins: Int32Array): Facet[] {
  const areas = Array.from({ length: twins.length / 3 }, (_, facet) => areaVector(mesh, facet));
  const facets = areas.map((area) => ({ normal: unit(area), faceArea: 0 }));
  facets.forEach(({ normal, faceArea }, seed) => {
    if (faceArea > 0) return;
    const face = new Set([seed]);
    let area = 0;
    for (const facet of face) {
      area += norm(areas[facet]);
      for (const twin of vectorAt(twins, facet)) {
        const next = Math.floor(twin / 3);
        if (twin >= 0 && facets[next].faceArea === 0 && dot(facets[next].normal, normal) > COPLANAR) face.add(next);
      }
    }
    for (const facet of face) facets[facet].faceArea = area;
  });
  return facets;
}

function angleAt({ coordinates, triangles }: TriangleMesh, corner: number): number {
  const apex = vectorAt(coordinates, triangles[corner]);
  const a = subtract(vectorAt(coordinates, edgeStart(triangles, corner)), apex);
  const b = subtract(vectorAt(coordinates, edgeEnd(triangles, corner)), apex);
  return Math.atan2(norm(cross(a, b)), dot(a, b));
}

/** Two wide faces keep even a blunt edge, if rounding it off would move the surface by half a thickness. */
function blendsWith(a: Facet, b: Facet, thickness: number): boolean {
  const angle = Math.acos(Math.min(dot(a.normal, b.normal), 1));
  return angle < CREASE_ANGLE && (angle * Math.sqrt(Math.min(a.faceArea, b.faceArea))) / 8 < thickness / 2;
}

/** A fillet runs tangent into a wide face, so that face's normal is the true one where they meet. */
function dominance(share: number): number {
  const x = Math.min(Math.max((2 * share) / COMPARABLE - 1, 0), 1);
  return x * x * (3 - 2 * x);
}

/** A tool that ends on a plane of symmetry goes on as its mirror image. */
function mirrored(normal: Vec3, place: Vec3, mirrors: readonly MirrorPlane[], thickness: number): Vec3 {
  const isMet = ({ axis, offset }: MirrorPlane): boolean =>
    Math.abs(place[axis] - offset) < 0.01 * thickness && Math.abs(normal[axis]) < Math.sin(CREASE_ANGLE / 2);
  return unit(withinPlanes(normal, mirrors.filter(isMet)));
}

/** Entry `3 * facet + k` is for corner k. The facets around a vertex agree on it, unless a crease parts them. */
export function cornerNormals(
  mesh: TriangleMesh,
  twins: Int32Array,
  mirrors: readonly MirrorPlane[],
  thickness: number,
): Vec3[] {
  const facets = findFaces(mesh, twins);
  const around = Array.from(
    { length: mesh.coordinates.length / 3 },
    (): (Facet & { angle: number; corner: number })[] => [],
  );
  mesh.triangles.forEach((vertex, corner) => {
    const { normal, faceArea } = facets[Math.floor(corner / 3)];
    around[vertex].push({ normal, faceArea, angle: angleAt(mesh, corner), corner });
  });
  const normals = new Array<Vec3>(mesh.triangles.length);
  around.forEach((fan, vertex) => {
    const meanOf = (group: typeof fan): Vec3 => {
      const widest = Math.max(...group.map(({ faceArea }) => faceArea));
      const terms = group.map(({ normal, angle, faceArea }) => scale(normal, angle * dominance(faceArea / widest)));
      return mirrored(unit(terms.reduce(add)), vectorAt(mesh.coordinates, vertex), mirrors, thickness);
    };
    // Facets that blend through others belong together.
    for (const first of fan) {
      if (normals[first.corner]) continue;
      const group = new Set([first]);
      for (const member of group)
        for (const other of fan) if (!group.has(other) && blendsWith(member, other, thickness)) group.add(other);
      const normal = meanOf([...group]);
      for (const { corner } of group) normals[corner] = normal;
    }
  });
  return normals;
}
