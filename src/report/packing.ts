// Arrays as short text, for pages and for JSON.
import type { MirrorPlane } from '../mesh/rigid-fit.js';
import type { SheetShape } from '../model/sheet-state.js';
import { largest, least } from '../results/fields.js';
import type { ColourMap, PackedValues, PartView } from './page.js';

type Numbers = Float32Array | Int32Array | Uint16Array;

export function toBase64({ buffer, byteOffset, byteLength }: Numbers): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString('base64');
}

export const packCoordinates = (coordinates: Float64Array): string => toBase64(Float32Array.from(coordinates));

/** Each value is kept to 1 / 131,070 of their range. */
export function packValues(values: Float64Array): PackedValues {
  const low = least(values);
  const step = (largest(values) - low) / 0xffff;
  const levels = new Uint16Array(values.length).map((_, k) => Math.round((values[k] - low) / step));
  return { low, step, data: toBase64(levels) };
}

export interface PackedShape {
  triangles: string;
  element_ids: string;
  positions: string;
  mirrors: MirrorPlane[];
}

export const packShape = ({ sheet, positions, symmetry }: SheetShape): PackedShape => ({
  triangles: toBase64(sheet.triangles),
  element_ids: toBase64(sheet.elementIds),
  positions: packCoordinates(positions),
  mirrors: symmetry,
});

/** A part at one time, without its tools. There is a field for each map. */
export function stillOf(
  shape: PackedShape,
  maps: ColourMap[],
  fields: Float64Array[],
  looks?: Pick<PartView, 'title' | 'showsEdges'>,
): PartView {
  const { triangles, element_ids: elementIds, mirrors, positions } = shape;
  const frames = [{ label: '', positions, values: fields.map(packValues), toolShifts: [] }];
  return { type: 'part', ...looks, triangles, elementIds, mirrors, maps, frames, tools: [] };
}
