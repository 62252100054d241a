import { triangleAreas } from '../../src/mesh/triangle-mesh.js';
import { yieldStress, type Material } from '../../src/model/material.js';
import type { Sheet } from '../../src/model/model.js';

/** Typical sizes in the deck's own units, so that no numerical setting depends on those. */
export interface Scales {
  elementSize: number;
  thickness: number;
  /** The size of the force that bends the sheet plastically at a node. */
  force: number;
}

export const typicalStress = ({ hardening }: Material): number => yieldStress(hardening, 0.02);

export function scalesOf(sheet: Sheet): Scales {
  const areas = triangleAreas(sheet);
  const materials = sheet.parts.map(({ material }) => material);
  return {
    elementSize: Math.sqrt((2 * areas.reduce((a, b) => a + b)) / areas.length),
    thickness: Math.min(...materials.map(({ thickness }) => thickness)),
    force: Math.min(...materials.map((material) => typicalStress(material) * material.thickness ** 2)),
  };
}
