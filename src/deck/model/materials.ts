import { CRITERIA, type CriterionEntry, type YieldCriterion } from '../../model/criteria.js';
import type { Hardening, Material, Viscosity } from '../../model/material.js';
import { limitPointFault } from '../../text/table/material-curves.js';
import { listOf } from '../../text/wording.js';
import { attributeFor } from '../grammar/materials.js';
import { hasUnreadFile, pointsOf, warnOfUnusedPoints } from './points.js';
import type { View } from './view.js';

export function buildMaterial(view: View): Material {
  const section = view.child('GEOMETRICAL_PROPERTY');
  const properties = view.child('MATERIAL_PROPERTY');
  const elastic = properties.child('ELASTIC');
  return {
    name: view.text('ID'),
    thickness: section.child('THICKNESS').number(),
    layers: section.child('NLAYR').number(),
    density: properties.number('DENSITY'),
    young: elastic.number('YOUNG'),
    poisson: elastic.number('POISS'),
    criterion: criterionOf(properties.child('YIELD_CRITERION')),
    hardening: hardeningOf(properties.child('YIELD_FUNCTION')),
    viscosity: viscosityOf(properties.child('VISCOSITY')),
    formingLimit: formingLimitOf(properties.child('FORMING_LIMIT')),
    minStrainRate: view.optionalNumber('MIN_STRAIN_RATE'),
    deathTime: properties.child('DEATHT').optionalNumber(),
  };
}

function criterionOf(view: View): YieldCriterion {
  const type = view.text('TYPE');
  if (type === 'Hill48') return hill48(view);
  const entry = (CRITERIA as Record<string, CriterionEntry | undefined>)[type];
  if (!entry) return { type: 'huber-mises' };
  const values = Object.fromEntries(
    Object.keys(entry.constants).map((name) => [name, view.number(attributeFor(name))]),
  );
  const fault = entry.fault?.(values);
  if (fault) view.error('criterion', fault);
  return { type: type.toLowerCase(), ...values } as YieldCriterion;
}

const R_VALUES = ['R_0', 'R_45', 'R_90'];

function hill48(view: View): YieldCriterion {
  const planar = view.text('ANISOTROPY') === 'planar';
  const fromMean = !planar && view.has('RM');
  const missing = R_VALUES.filter((name) => !view.has(name));
  if (!fromMean && missing.length > 0) {
    const needs = planar ? 'R_0, R_45 and R_90' : 'RM, or else R_0, R_45 and R_90';
    view.error(
      'r-values',
      `${planar ? 'planar' : 'transversal'} Hill48 lacks ${listOf(missing, 'and')}; write ${needs}`,
    );
  }
  if (planar && view.has('RM')) view.warn('unused', 'planar Hill48 does not use RM; it is ignored', 'RM');
  if (fromMean && missing.length < R_VALUES.length) {
    view.warn('unused', 'transversal Hill48 uses RM here, and ignores R_0, R_45 and R_90', 'RM');
  }
  const [r0, r45, r90] = R_VALUES.map((name) => view.number(name));
  if (planar) return { type: 'hill48', r0, r45, r90 };
  const mean = fromMean ? view.number('RM') : (r0 + 2 * r45 + r90) / 4;
  return { type: 'hill48', r0: mean, r45: mean, r90: mean };
}

function hardeningOf(view: View): Hardening {
  warnOfUnusedPoints(view);
  const [initialYield, modulus, exponent] = ['YLD', 'HARD', 'EXP'].map((name) => view.number(name));
  switch (view.text('TYPE')) {
    case 'exponential': {
      const saturatedYield = view.number('YLDM');
      if (saturatedYield < initialYield) {
        view.error('softening', `YLDM is ${saturatedYield}, but must be at least YLD, ${initialYield}`, 'YLDM');
      }
      return { type: 'exponential', initialYield, saturatedYield, relaxationStrain: view.number('RELAX') };
    }
    case 'power-1':
      return { type: 'power-1', initialYield, modulus, exponent };
    case 'power-2':
      return { type: 'power-2', strength: view.number('C'), prestrain: view.number('EPS0'), exponent };
    case 'discrete':
      return discreteHardening(view);
    default:
      return { type: 'linear', initialYield, modulus };
  }
}

function discreteHardening(view: View): Hardening {
  const points = pointsOf(view, 'plastic strain');
  const views = view.children('POINT');
  points.forEach(([strain, stress], i) => {
    if (strain < 0) views[i].error('hardening', `the plastic strain is ${strain}, but must be at least 0`);
    if (stress <= 0) views[i].error('hardening', `the yield stress is ${stress}, but must be greater than 0`);
    else if (i > 0 && stress < points[i - 1][1]) {
      const advice = 'it must not fall, so give true stress against true plastic strain';
      views[i].error('softening', `the yield stress falls from ${points[i - 1][1]} to ${stress}; ${advice}`);
    }
  });
  const [strain, stress] = points[0];
  if (strain > 0)
    views[0].warn('points', `the hardening curve starts at strain ${strain}; below that, ${stress} holds`);
  return { type: 'discrete', points };
}

function formingLimitOf(view: View): Material['formingLimit'] {
  if (!view.present || hasUnreadFile(view)) return undefined;
  const views = view.children('POINT');
  if (views.length < 2) view.error('points', `FORMING_LIMIT needs a FILE, or two POINT blocks or more`);
  const points = views.map((point) => {
    const [minor, major] = point.numbers();
    const fault = !Number.isNaN(minor) && limitPointFault(minor, major);
    if (fault) point.error('forming limit', fault);
    return [minor, major] as const;
  });
  return points.sort(([a], [b]) => a - b);
}

function viscosityOf(view: View): Viscosity {
  const type = view.text('TYPE').toLowerCase();
  if (type !== 'perzyna' && type !== 'onate') return { type: 'off' };
  return { type, fluidity: view.number('GAMMA'), exponent: view.number('EXP') };
}
