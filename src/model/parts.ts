import type { Sheet, SheetPart } from './model.js';

/** The nodes of the part's elements, three for each. */
export const trianglesOf = ({ triangles }: Sheet, { firstElement, elementCount }: SheetPart): Int32Array =>
  triangles.subarray(3 * firstElement, 3 * (firstElement + elementCount));
