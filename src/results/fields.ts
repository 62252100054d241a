// Values for each element of the sheet.
import { cornersOf, dot, subtract, triangleAreas, type TriangleMesh } from '../mesh/triangle-mesh.js';
import { elementField, type Sheet, type SheetPart } from '../model/model.js';
import type { SheetShape } from '../model/sheet-state.js';

/** The share of its initial thickness that each element has lost; negative where it has thickened. */
export function thinningField({ sheet, thickness }: SheetShape): Float64Array {
  return elementField(sheet, (part) => (element) => 1 - thickness[element] / part.material.thickness);
}

export const largest = (field: Float64Array): number => field.reduce((a, b) => Math.max(a, b), -Infinity);
export const least = (field: Float64Array): number => field.reduce((a, b) => Math.min(a, b), Infinity);
export const median = (field: Float64Array): number => field.toSorted()[field.length >> 1];

/** By node of one part, the mean by area round it. Parts are kept apart: a tailored blank's fields step at the weld. */
export function nodalMeans(sheet: Sheet, part: SheetPart, field: Float64Array): Map<number, number> {
  const areas = triangleAreas(sheet);
  const [sums, weights] = [0, 1].map(() => new Float64Array(sheet.coordinates.length / 3));
  const corners = sheet.triangles.subarray(3 * part.firstElement, 3 * (part.firstElement + part.elementCount));
  corners.forEach((node, corner) => {
    const element = part.firstElement + Math.floor(corner / 3);
    sums[node] += areas[element] * field[element];
    weights[node] += areas[element];
  });
  return new Map(Array.from(corners, (node) => [node, sums[node] / weights[node]]));
}

/** For each element, the principal true strains of the mid-surface since the blank. They are exact for any rotation. */
export function principalStrains({ sheet: initial, positions }: SheetShape): Record<'major' | 'minor', Float64Array> {
  const current = { coordinates: positions, triangles: initial.triangles };
  const major = new Float64Array(initial.triangles.length / 3);
  const minor = new Float64Array(major.length);
  for (let element = 0; element < major.length; element++) {
    const [a11, a12, a22] = metric(initial, element);
    const [b11, b12, b22] = metric(current, element);
    // The right Cauchy-Green tensor, in orthonormal axes along and across the first side.
    const skew = a12 / a11;
    const heightSquared = a22 - skew * a12;
    const c11 = b11 / a11;
    const c12 = (b12 - skew * b11) / Math.sqrt(a11 * heightSquared);
    const c22 = (b22 - 2 * skew * b12 + skew * skew * b11) / heightSquared;
    const radius = Math.hypot((c11 - c22) / 2, c12);
    major[element] = Math.log((c11 + c22) / 2 + radius) / 2;
    minor[element] = Math.log((c11 + c22) / 2 - radius) / 2;
  }
  return { major, minor };
}

function metric(mesh: TriangleMesh, element: number): [number, number, number] {
  const [a, b, c] = cornersOf(mesh, element);
  const [first, second] = [subtract(b, a), subtract(c, a)];
  return [dot(first, first), dot(first, second), dot(second, second)];
}
