// Values for each element of the sheet.
import { elementField } from '../model/model.js';
import type { SheetShape } from '../model/sheet-state.js';

/** The share of its initial thickness that each element has lost; negative where it has thickened. */
export function thinningField({ sheet, thickness }: SheetShape): Float64Array {
  return elementField(sheet, (part) => (element) => 1 - thickness[element] / part.material.thickness);
}

export const largest = (field: Float64Array): number => field.reduce((a, b) => Math.max(a, b), -Infinity);
export const least = (field: Float64Array): number => field.reduce((a, b) => Math.min(a, b), Infinity);
export const median = (field: Float64Array): number => field.toSorted()[field.length >> 1];
