import { combine, nearestPoint, type SurfacePoint } from '../../mesh/nearest-point.js';
import { areaVector, cornersOf, norm } from '../../mesh/triangle-mesh.js';
import type { Sheet } from '../../model/model.js';
import { finalFrame, type SolveResult } from '../result.js';
import type { Measure } from './measure.js';

function atMaterialPoint(quantity: string, valueAt: (result: SolveResult, point: SurfacePoint) => number): Measure {
  return {
    description: `The ${quantity} of the material point that starts nearest to x, y, z.`,
    parameters: ['x', 'y', 'z'].map((name) => ({ name, type: 'number' })),
    leastScale: ({ model }) => model.sheet.parts[0].material.thickness / 2,
    ripple: 0.01,
    evaluate: (result, [x, y, z]) =>
      valueAt(result, nearestPoint(result.model.sheet, [Number(x), Number(y), Number(z)])),
  };
}

export const displacement = (axis: number): Measure =>
  atMaterialPoint(`displacement along ${'xyz'[axis]}`, (result, { triangle, weights }) => {
    const { sheet } = result.model;
    const place = (coordinates: Float64Array): number =>
      combine(cornersOf({ coordinates, triangles: sheet.triangles }, triangle), weights)[axis];
    return place(finalFrame(result).positions) - place(sheet.coordinates);
  });

export const thicknessAt = atMaterialPoint('thickness', (result, { triangle, weights }) => {
  const { sheet } = result.model;
  const { thickness } = finalFrame(result);
  return weights.reduce((sum, weight, corner) => sum + weight * cornerMean(sheet, thickness, triangle, corner), 0);
});

/** The mean by area round a triangle's corner, within its own part: a tailored blank's thickness steps at the weld. */
function cornerMean(sheet: Sheet, field: Float64Array, triangle: number, corner: number): number {
  const node = sheet.triangles[3 * triangle + corner];
  const { firstElement, elementCount } = sheet.parts.find((part) => triangle < part.firstElement + part.elementCount)!;
  let [integral, total] = [0, 0];
  for (let index = 3 * firstElement; index < 3 * (firstElement + elementCount); index++) {
    if (sheet.triangles[index] !== node) continue;
    const element = Math.floor(index / 3);
    const area = norm(areaVector(sheet, element));
    integral += area * field[element];
    total += area;
  }
  return integral / total;
}
