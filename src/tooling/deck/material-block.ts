import { block, leaf, pointBlocks } from '../../deck/tree/compose.js';
import type { Block } from '../../deck/tree/deck.js';
import { densityInDeck, type SheetMaterial } from '../input/materials.js';
import type { Settings } from './settings.js';

export const MATERIAL_ID = 'metal';

export function materialBlock(material: SheetMaterial, { layers, flow }: Settings): Block {
  return block('MATERIALS', {}, [
    block('MATERIAL', { ID: MATERIAL_ID, MODEL: 'plastic', MIN_STRAIN_RATE: flow?.minStrainRate }, [
      block('GEOMETRICAL_PROPERTY', {}, [leaf('THICKNESS', material.thickness), leaf('NLAYR', layers)]),
      block('MATERIAL_PROPERTY', { DENSITY: densityInDeck(material) }, [
        block('ELASTIC', { YOUNG: material.young, POISS: material.poisson }),
        criterion(material.r),
        yieldFunction(material.hardening),
        material.forming_limit && block('FORMING_LIMIT', {}, pointBlocks(material.forming_limit)),
        flow ? block('VISCOSITY', { TYPE: 'Perzyna', GAMMA: flow.fluidity, EXP: 1 }) : undefined,
      ]),
    ]),
  ]);
}

function criterion(r: SheetMaterial['r']): Block {
  if (r === undefined) return block('YIELD_CRITERION', { TYPE: 'Huber-Mises' });
  if (typeof r === 'number') return block('YIELD_CRITERION', { TYPE: 'Hill48', ANISOTROPY: 'transversal', RM: r });
  return block('YIELD_CRITERION', { TYPE: 'Hill48', ANISOTROPY: 'planar', R_0: r[0], R_45: r[1], R_90: r[2] });
}

function yieldFunction(given: SheetMaterial['hardening']): Block {
  const name = 'YIELD_FUNCTION';
  switch (given.law) {
    case 'swift':
      return block(name, { TYPE: 'power-2', C: given.strength, EPS0: given.prestrain, EXP: given.exponent });
    case 'ludwik':
      return block(name, { TYPE: 'power-1', YLD: given.yield, HARD: given.modulus, EXP: given.exponent });
    case 'voce':
      return block(name, { TYPE: 'exponential', YLD: given.yield, YLDM: given.saturation, RELAX: given.strain });
    case 'linear':
      return block(name, { TYPE: 'linear', YLD: given.yield, HARD: given.modulus });
    case 'table':
      return block(name, { TYPE: 'discrete' }, pointBlocks(given.points));
  }
}
