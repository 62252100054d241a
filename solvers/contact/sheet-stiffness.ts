import type { Material } from '../../src/model/material.js';

/**
 * The stiffness of flowing metal across its thickness, as a share of Young's modulus. A shell has no such give. With
 * the same spring at ever more nodes, a holder would come to ride on the few thickest, and let go of the flange.
 */
const THICKNESS_MODULUS = 0.1;

/** The stiffest contact spring that this volume of the sheet may have. */
export const thicknessStiffness = ({ young, thickness }: Material, volume: number): number =>
  (THICKNESS_MODULUS * young * volume) / thickness ** 2;
