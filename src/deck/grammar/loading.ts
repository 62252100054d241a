import {
  type BlockRule,
  choice,
  flag,
  id,
  integer,
  nonNegative,
  point,
  positive,
  real,
  setting,
  text,
} from './rules.js';

const NODE_ID = id("ID of the node. On a tool's node, the condition holds for the whole tool.");
const ELEMENTS_SET_ID = text('Name of the ELEMENTS_SET.');
const DOF = integer('1 to 3 along x, y, z; 4 to 6 about them.', { range: { atLeast: 1, atMost: 6 } });
const CURVE_ID = text('Name of a CURVE of this stage. Only a stage with STAMPING may leave it out.', {
  optional: true,
});

const condition = (name: string, about: string, attributes: BlockRule['attributes']): BlockRule => ({
  name,
  occurs: 'any number',
  about,
  attributes,
});

const load = (name: string, about: string, attributes: BlockRule['attributes']): BlockRule => ({
  ...condition(name, about, { ...attributes, CURVE_ID }),
  value: real('Multiplies the curve.'),
});

const group = (name: string, about: string, children: BlockRule[]): BlockRule => ({
  name,
  occurs: 'optional',
  about,
  children,
});

export const CONDITIONS: BlockRule = {
  name: 'CONDITIONS',
  occurs: 'once',
  about: 'Supports and loads. A degree of freedom takes either one velocity or any number of forces.',
  children: [
    group('FIXED_CONDITION', 'What cannot move.', [
      condition('NODE', 'Fixes a node.', { NODE_ID, DOF }),
      condition('SET', 'Fixes every node of a set.', { ELEMENTS_SET_ID, DOF }),
    ]),
    group('VELOCITY_CONDITION', 'Prescribed velocities. A multiplier of 0 fixes the degree of freedom.', [
      load('NODE', 'Moves a node.', { NODE_ID, DOF }),
      load('SET', 'Moves every node of a set.', { ELEMENTS_SET_ID, DOF }),
    ]),
    group('FORCE', 'Forces and moments. A multiplier of 0 counts as no condition.', [
      load('NODE', 'Loads a node.', { NODE_ID, DOF }),
      load('SET', 'The whole force on a tool.', { ELEMENTS_SET_ID, DOF }),
    ]),
    group('PRESSURE', 'Pressures, positive along the normals.', [
      load('SET', 'Loads a part of the sheet.', { ELEMENTS_SET_ID }),
    ]),
  ],
};

const timed = { forTypes: ['constant', 'linear'], optional: true };
const ramp = { forTypes: ['constant'], default: 0 };

export const CURVE_DEFINITIONS = group('CURVE_DEFINITIONS', 'The functions of time of this stage.', [
  {
    name: 'CURVE',
    occurs: 'any number',
    about:
      'Constant: a trapezoid of height AMPLI. Linear: `SLOPE (t - TSTART)`. Both are zero outside TSTART to TSTOP. ' +
      'Discrete: two or more points, whose end values hold outside them.',
    attributes: {
      ID: text('Its name.'),
      TYPE: choice('Its shape.', ['constant', 'linear', 'discrete']),
      AMPLI: real('Height.', { forTypes: ['constant'] }),
      SLOPE: real('Slope.', { forTypes: ['linear'] }),
      TSTART: nonNegative("Start; the stage's without it.", timed),
      TSTOP: real("End, after TSTART; the stage's without it.", timed),
      TINCR: nonNegative('Rise time, under half of TSTOP - TSTART. 0 is a short ramp.', ramp),
      TDECR: nonNegative('Fall time, under half of TSTOP - TSTART. 0 is a short ramp.', ramp),
      INTERP: choice('Interpolation.', ['linear'], { forTypes: ['discrete'], default: 'linear' }),
    },
    children: [point('Time, which must rise, and value.')],
  },
]);

export const DEFAULT_PENALTY = { absolute: 1e5, relative: 100 };

const CONTACT_PAIR: BlockRule = {
  name: 'CONTACT_PAIR',
  occurs: 'any number',
  about: 'A tool and a part of the sheet that may touch.',
  attributes: {
    ID: text('Its name.'),
    MASTER: text('Name of the tool.'),
    SLAVE: text('Name of the part of the sheet.'),
    MODEL: choice('Whether the sheet can slide.', ['slip', 'stick'], { default: 'slip' }),
  },
  children: [
    setting(
      'PENALTY',
      positive(
        `Contact stiffness of a node. Without it: ${DEFAULT_PENALTY.absolute}, or ${DEFAULT_PENALTY.relative} if relative.`,
        { optional: true },
      ),
    ),
    setting('ACCURACY', positive('Flow: the penetration that the adaptive penalty aims at.', { default: 0.01 })),
    {
      name: 'FRICTION',
      occurs: 'optional',
      about: 'Friction of a pair that slips.',
      attributes: {
        MODEL: choice('The law.', ['Coulomb']),
        COEFF: nonNegative('Friction coefficient.'),
        REG: choice('Flow: how the force grows at small slip.', ['linear', 'tanh'], { default: 'linear' }),
        PENALTY: positive('Tangential stiffness of a node.'),
      },
    },
    setting('DAMPIN', nonNegative('Explicit: share of the critical damping of a node in contact.', { default: 0.1 })),
    setting('DSAFE', positive('Explicit: a deeper penetration is not seen as contact.', { optional: true })),
  ],
};

export const CONTACT_PAIRS: BlockRule = {
  ...group('CONTACT_PAIRS', 'The contacts of this stage.', [CONTACT_PAIR]),
  attributes: {
    PENALTY_TYPE: choice('Flow: what PENALTY means.', ['standard', 'relative', 'adaptive'], { default: 'standard' }),
    THICKNESS: flag('Flow: whether tools stay half the thickness from the mid-surface.', true),
  },
};
