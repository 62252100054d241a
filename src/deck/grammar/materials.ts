import { CRITERIA, type CriterionEntry } from '../../model/criteria.js';
import { LIMITS } from '../tree/deck.js';
import { type BlockRule, choice, integer, nonNegative, point, positive, real, setting, text } from './rules.js';

const CSV = "A CSV file of the points, from the deck's folder, in place of POINT blocks.";

const hill = { forTypes: ['Hill48'], optional: true };

/** The attribute of a criterion's constant: its name in capitals, or R_0 for r0. */
export const attributeFor = (constant: string): string => constant.toUpperCase().replace(/^R(?=\d)/, 'R_');

const constants = Object.entries<CriterionEntry>(CRITERIA).flatMap(([type, entry]) =>
  Object.entries(entry.constants).map(([name, { about, ...range }]) => [
    attributeFor(name),
    real(about, { range, ...(type === 'Hill48' ? hill : { forTypes: [type] }) }),
  ]),
);

const YIELD_CRITERION: BlockRule = {
  name: 'YIELD_CRITERION',
  occurs: 'optional',
  about: 'The yield surface. The rolling direction is x.',
  attributes: {
    TYPE: choice('The criterion.', ['Huber-Mises', ...Object.keys(CRITERIA)], { default: 'Huber-Mises' }),
    ANISOTROPY: choice('Planar needs R_0, R_45 and R_90; transversal needs those or RM.', ['transversal', 'planar'], {
      forTypes: hill.forTypes,
      default: 'transversal',
    }),
    RM: positive('Mean r-value, (R_0 + 2 R_45 + R_90) / 4.', hill),
    ...Object.fromEntries(constants),
  },
};

const YIELD_FUNCTION: BlockRule = {
  name: 'YIELD_FUNCTION',
  occurs: 'once',
  about:
    'The yield stress at plastic strain e. Linear: `YLD + HARD e`. Exponential: ' +
    '`YLD + (YLDM - YLD) (1 - exp(-e / RELAX))`. Power-1: `YLD + HARD e^EXP`. Power-2: `C (EPS0 + e)^EXP`. ' +
    'Discrete: two or more points.',
  attributes: {
    TYPE: choice('The law.', ['linear', 'exponential', 'power-1', 'power-2', 'discrete']),
    YLD: positive('Initial yield stress.', { forTypes: ['linear', 'exponential', 'power-1'] }),
    HARD: nonNegative('Hardening modulus.', { forTypes: ['linear', 'power-1'] }),
    YLDM: positive('Saturated yield stress, at least YLD.', { forTypes: ['exponential'] }),
    RELAX: positive('Strain scale of the saturation.', { forTypes: ['exponential'] }),
    C: positive('Strength coefficient.', { forTypes: ['power-2'] }),
    EPS0: positive('Prestrain.', { forTypes: ['power-2'] }),
    EXP: positive('Hardening exponent.', { forTypes: ['power-1', 'power-2'] }),
    INTERP: choice('Interpolation.', ['linear'], { forTypes: ['discrete'], default: 'linear' }),
    FILE: text(`${CSV} Its stresses are in the deck's unit.`, { forTypes: ['discrete'], optional: true }),
  },
  children: [point('Plastic strain, which must rise, and yield stress, which must not fall.')],
};

const FORMING_LIMIT: BlockRule = {
  name: 'FORMING_LIMIT',
  occurs: 'optional',
  about: 'A measured forming limit curve, of two or more points. Without it, Hill-Swift is used.',
  attributes: { FILE: text(CSV, { optional: true }) },
  children: [point('Minor and major true strain.')],
};

const viscous = { forTypes: ['Perzyna', 'Onate'] };

const VISCOSITY: BlockRule = {
  name: 'VISCOSITY',
  occurs: 'optional',
  about:
    'Flow: the stress at strain rate r, for yield stress Y. Perzyna: `Y (1 + (r / GAMMA)^EXP)`. ' +
    'Onate: `Y + (r / GAMMA)^EXP`.',
  attributes: {
    TYPE: choice('The law.', ['Perzyna', 'Onate', 'off'], { default: 'off' }),
    GAMMA: positive('Fluidity.', viscous),
    EXP: positive('Rate exponent.', viscous),
  },
};

const GEOMETRICAL_PROPERTY: BlockRule = {
  name: 'GEOMETRICAL_PROPERTY',
  occurs: 'once',
  about: 'The section of the sheet.',
  children: [
    setting('THICKNESS', positive('Initial thickness.')),
    setting(
      'NLAYR',
      integer('Explicit: points through the thickness.', { range: { atLeast: 1, atMost: LIMITS.layers }, default: 4 }),
    ),
  ],
};

const MATERIAL_PROPERTY: BlockRule = {
  name: 'MATERIAL_PROPERTY',
  occurs: 'once',
  about: 'The constitutive model.',
  attributes: { DENSITY: positive('Mass of a unit volume.') },
  children: [
    {
      name: 'ELASTIC',
      occurs: 'once',
      about: 'Isotropic elasticity.',
      attributes: {
        YOUNG: positive("Young's modulus."),
        POISS: real("Poisson's ratio.", { range: { above: -1, below: 0.5 } }),
      },
    },
    YIELD_CRITERION,
    YIELD_FUNCTION,
    FORMING_LIMIT,
    VISCOSITY,
    setting('DEATHT', real('Explicit: the time after which the material is elastic.', { optional: true })),
  ],
};

export const MATERIALS: BlockRule = {
  name: 'MATERIALS',
  occurs: 'once',
  firstStageOnly: true,
  about: 'The materials of the sheet.',
  children: [
    {
      name: 'MATERIAL',
      occurs: 'one or more',
      about: 'A material, with its thickness.',
      attributes: {
        ID: text('Its name.'),
        MODEL: choice('The kind of material.', ['plastic']),
        MIN_STRAIN_RATE: positive('Flow: the rate below which the sheet is nearly rigid.', { optional: true }),
      },
      children: [GEOMETRICAL_PROPERTY, MATERIAL_PROPERTY],
    },
  ],
};
