import { areaVector, dot, norm, subtract, type Vec3, vectorAt } from '../../mesh/triangle-mesh.js';
import type { Sheet, Tool } from '../../model/model.js';

const SAMPLES = 7;
/** A point is beside a triangle, not behind it, within this angle of its plane. */
const GRAZING = 1e-6;

/** Whether a spread of the part's nodes all lie behind the tool. Such a tool would let the sheet pass through it. */
export function facesAway(tool: Tool, sheet: Sheet, part: number): boolean {
  const { firstElement, elementCount } = sheet.parts[part];
  if (elementCount === 0 || tool.triangles.length === 0) return false;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const element = firstElement + Math.floor(((sample + 0.5) * elementCount) / SAMPLES);
    const point = vectorAt(sheet.coordinates, sheet.triangles[3 * element]);
    const triangle = nearestTriangle(tool, point);
    const normal = areaVector(tool, triangle);
    const offset = subtract(point, vectorAt(tool.coordinates, tool.triangles[3 * triangle]));
    if (!(dot(normal, offset) < -GRAZING * norm(normal) * norm(offset))) return false;
  }
  return true;
}

/** By the distance to its centre. */
function nearestTriangle({ coordinates, triangles }: Tool, point: Vec3): number {
  let nearest = 0;
  let least = Infinity;
  for (let corner = 0; corner < triangles.length; corner += 3) {
    let distance = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let k = 0; k < 3; k++) sum += coordinates[3 * triangles[corner + k] + axis];
      distance += (sum / 3 - point[axis]) ** 2;
    }
    if (distance < least) [nearest, least] = [corner / 3, distance];
  }
  return nearest;
}
