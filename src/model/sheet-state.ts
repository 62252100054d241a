// The sheet between two stages, in terms that belong to no solver. Node and element arrays follow the sheet's order.
import type { Vec3 } from '../mesh/triangle-mesh.js';
import { elementField, type Model, type Sheet } from './model.js';
import { symmetryPlanes, type MirrorPlane } from './symmetry.js';

/** A mesh, and where it has got to. The total strains follow from the two. */
export interface SheetShape {
  /** The mesh as it lay in the blank, with its parts and their materials. */
  sheet: Sheet;
  /** The planes about which a half or quarter model mirrors. */
  symmetry: MirrorPlane[];
  /** x, y, z for each node. */
  positions: Float64Array;
  /** One value for each element. */
  thickness: Float64Array;
}

/** All that either solver needs to go on. It works `thickness` and `materialAxes` out again from the positions. */
export interface SheetState extends SheetShape {
  /** x, y, z for each element: the rolling direction, which has turned with it. */
  materialAxes: Float64Array;
  /** For each part, its integration points through the thickness, by rising depth. */
  layers: SheetLayer[][];
  /** Leave it out to put the sheet, at rest, into the tools of another model. */
  press?: PressState;
}

export interface SheetLayer {
  /** Along the normal, from -1/2 to 1/2 of the thickness. */
  depth: number;
  /** The weights of a part's layers add up to 1. */
  weight: number;
  /** The equivalent plastic strain of each of the part's elements. */
  plasticStrain: Float64Array;
  /** xx, yy, xy for each of them, in its material axes. */
  stress: Float64Array;
}

/** How far the model's own process has come. */
export interface PressState {
  time: number;
  /** x, y, z for each node. */
  velocities: Float64Array;
  tools: { displacement: Vec3; velocity: Vec3 }[];
  stops: ToolStop[];
}

/** Along one axis, `direction` times the tool's displacement less its support's cannot pass `limit`. */
export interface ToolStop {
  tool: number;
  support: number;
  axis: number;
  direction: number;
  limit: number;
}

export const blankThickness = (sheet: Sheet): Float64Array =>
  elementField(sheet, (part) => () => part.material.thickness);

export function blankShape(model: Model): SheetShape {
  const { sheet } = model;
  return { sheet, symmetry: symmetryPlanes(model), positions: sheet.coordinates, thickness: blankThickness(sheet) };
}
