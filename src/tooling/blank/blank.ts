import { orientAlongZ } from '../../mesh/orient.js';
import { aspectRatio, signedArea } from '../../mesh/plane.js';
import { boundsOf, withMirrorImages, type TriangleMesh } from '../../mesh/triangle-mesh.js';
import { rounded } from '../../text/wording.js';
import type { MeshLibrary } from '../input/mesh-library.js';
import { mirroredAxes, modelledAxes, type Blank, type Tooling } from '../input/schema.js';
import { ToolingError } from '../input/values.js';
import { discQuarter, rectangleQuarter, type FlatMesh, type Rectangle } from './grid.js';
import { modelledOutlines, placeOf, wholeOutline } from './outline.js';
import { polygonMesh } from './polygon.js';

const MAX_ELEMENTS = 2e6;
const MAX_CORNERS = 5000;
/** Meshing a polygon tests each node against each side. */
const MAX_CORNERS_TIMES_ELEMENTS = 2e8;
const LEAST_ASPECT_RATIO = 0.01;

/** The keys of each kind of blank, led by the one that tells the kind. */
const KINDS: (keyof Blank)[][] = [
  ['file', 'part', 'scale', 'shift'],
  ['outline', 'smooth', 'element_size'],
  ['diameter', 'element_size'],
  ['width', 'length', 'corner_cut', 'element_size'],
];

/** The modelled share of the blank, facing up. Its topology depends on `nominal` alone. */
export function blankMesh(tooling: Tooling, nominal: Tooling, library: MeshLibrary): TriangleMesh {
  const { blank } = tooling;
  checkKeys(blank);
  if (blank.file !== undefined) return importedBlank(tooling, library.load('blank', { ...blank, file: blank.file }));
  const size = elementSize(nominal);
  if (blank.outline)
    return checkedMesh(polygonMesh(...modelledOutlines(tooling, nominal, size), size, mirroredAxes(tooling)));
  const quarter = blank.diameter
    ? discQuarter(blank.diameter, nominal.blank.diameter!, size)
    : rectangleQuarter(rectangleOf(blank), rectangleOf(nominal.blank), size);
  return withMirrorImages(checkedMesh(quarter), modelledAxes(tooling));
}

function checkKeys(blank: Blank): void {
  const kind = KINDS.find(([lead]) => blank[lead] !== undefined);
  if (!kind) throw new ToolingError('blank', 'has no shape; give width and length, or diameter, or outline, or file');
  const stray = (Object.keys(blank) as (keyof Blank)[]).find((key) => !kind.includes(key));
  if (stray) throw new ToolingError(`blank.${stray}`, `does not go with blank.${kind[0]}; remove one of them`);
  if (blank.outline && blank.outline.length > MAX_CORNERS) {
    throw new ToolingError('blank.outline', `has over ${MAX_CORNERS} corners; thin them out, or give a mesh file`);
  }
}

function rectangleOf({ width, length, corner_cut }: Blank): Rectangle {
  if (!width || !length) throw new ToolingError('blank', 'needs both a width (along x) and a length (along y)');
  const limit = Math.min(width, length) / 2;
  if (corner_cut !== undefined && corner_cut >= limit) {
    throw new ToolingError(
      'blank.corner_cut',
      `${rounded(corner_cut)} makes the cuts meet; keep it below ${rounded(limit)}`,
    );
  }
  return { width, length, corner_cut };
}

/** Two elements span the length of the sharpest radius, and 30 or more the blank. Not for a blank from a file. */
export const defaultElementSize = (tooling: Tooling): number =>
  Math.min(sharpestRadius(tooling) / 2, Math.sqrt(wholeArea(tooling)) / 30);

function elementSize(tooling: Tooling): number {
  const { blank } = tooling;
  const area = wholeArea(tooling);
  const size = blank.element_size ?? defaultElementSize(tooling);
  // A needle of a blank has little area, but its rows of elements, and the lattice round it, are no fewer.
  const [width, length] = extentOf(tooling).map((side) => Math.max(side, 4 * size));
  const count = (2 * Math.max(area, (width * length) / 4)) / size ** 2 / 2 ** mirroredAxes(tooling).length;
  if (!(count <= Math.min(MAX_ELEMENTS, MAX_CORNERS_TIMES_ELEMENTS / (blank.outline?.length ?? 1)))) {
    throw new ToolingError(
      'blank.element_size',
      `${rounded(size)} gives about ${count.toPrecision(2)} elements; make it larger`,
    );
  }
  return size;
}

function extentOf(tooling: Tooling): number[] {
  const { outline, diameter, width, length } = tooling.blank;
  if (!outline) return [diameter ?? width!, diameter ?? length!];
  return [0, 1]
    .map((axis) => wholeOutline(tooling).map((corner) => corner[axis]))
    .map((values) => Math.max(...values) - Math.min(...values));
}

function wholeArea(tooling: Tooling): number {
  const { blank } = tooling;
  if (blank.outline) return signedArea(wholeOutline(tooling));
  if (blank.diameter) return (Math.PI * blank.diameter ** 2) / 4;
  const { width, length } = rectangleOf(blank);
  return width * length;
}

/** Of those that the sheet bends over. Infinite where the tools come from files. */
export function sharpestRadius(tooling: Tooling): number {
  if (tooling.shape === 'meshes') return Infinity;
  return Math.min(tooling.die.radius, tooling.shape === 'dome' ? Infinity : tooling.punch.nose_radius);
}

function checkedMesh({ points, triangles }: FlatMesh): TriangleMesh {
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = triangles.slice(first, first + 3).map((node) => points[node]);
    const aspect = aspectRatio(a, b, c);
    if (aspect > LEAST_ASPECT_RATIO) continue;
    throw new ToolingError(
      'blank',
      `gets a ${aspect < 0 ? 'folded' : 'flattened'} element near ${placeOf(a)}; ` +
        'remove any tiny side or needle of its outline, and keep it nearer to its nominal shape',
    );
  }
  return {
    coordinates: Float64Array.from(points.flatMap(([x, y]) => [x, y, 0])),
    triangles: Int32Array.from(triangles),
  };
}

/** Of the blank's size: a node this near to a plane was meant to lie on it. */
const ON_PLANE = 1e-5;

/** Turns a mesh from a file to face up, and puts its nodes exactly on the planes that they belong to. */
function importedBlank(tooling: Tooling, given: TriangleMesh): TriangleMesh {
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
