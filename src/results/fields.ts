// Values for each element of the sheet.
import type { Sheet, SheetPart } from '../model/model.js';
import type { Frame } from './result.js';

/** Fills a field part by part. `valueIn` is called once for a part, and what it returns once for each element. */
export function elementField(sheet: Sheet, valueIn: (part: SheetPart) => (element: number) => number): Float64Array {
  const field = new Float64Array(sheet.triangles.length / 3);
  for (const part of sheet.parts) {
    const valueOf = valueIn(part);
    const end = part.firstElement + part.elementCount;
    for (let element = part.firstElement; element < end; element++) field[element] = valueOf(element);
  }
  return field;
}

/** The share of its initial thickness that each element has lost; negative where it has thickened. */
export function thinningField(sheet: Sheet, { thickness }: Pick<Frame, 'thickness'>): Float64Array {
  return elementField(sheet, (part) => (element) => 1 - thickness[element] / part.material.thickness);
}

export const largest = (field: Float64Array): number => field.reduce((a, b) => Math.max(a, b), -Infinity);
export const least = (field: Float64Array): number => field.reduce((a, b) => Math.min(a, b), Infinity);
export const median = (field: Float64Array): number => field.toSorted()[field.length >> 1];
