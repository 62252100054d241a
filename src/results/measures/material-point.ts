import { combine, nearestPoint, type SurfacePoint } from '../../mesh/nearest-point.js';
import { cornersOf } from '../../mesh/triangle-mesh.js';
import { nodalMeans } from '../fields.js';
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
  const part = sheet.parts.find(({ firstElement, elementCount }) => triangle < firstElement + elementCount)!;
  const means = nodalMeans(sheet, part, finalFrame(result).thickness);
  return weights.reduce((sum, weight, corner) => sum + weight * means.get(sheet.triangles[3 * triangle + corner])!, 0);
});
