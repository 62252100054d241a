import { type BlockRule, choice, flag, id, integer, positive, real, setting, type ValueRule } from './rules.js';

const TIME: BlockRule = {
  name: 'TIME',
  occurs: 'once',
  about: 'When the stage starts and ends. It needs either ENDTM or STAMPING.',
  children: [
    setting('STRTM', real('Start time.')),
    setting('ENDTM', real('End time.', { optional: true })),
    {
      name: 'STAMPING',
      occurs: 'optional',
      about: 'Makes the stage last DEPTH / SPEED, and defines the constant curve `default`, of height SPEED.',
      attributes: { DEPTH: positive('Travel of the tool.'), SPEED: positive('Speed of the tool.') },
    },
  ],
};

const fraction = (about: string, byDefault: number): ValueRule =>
  real(about, { range: { above: 0, below: 1 }, default: byDefault });

const TIME_INTEGRATION: BlockRule = {
  name: 'TIME_INTEGRATION',
  occurs: 'once',
  about: 'Time steps and iterations.',
  attributes: { TYPE: choice('Flow: whether the step adapts.', ['const', 'auto'], { default: 'const' }) },
  children: [
    setting('DTIME', positive("Explicit's fixed step, or Flow's first. Automatic without it.", { optional: true })),
    setting('NCDLT', id('Explicit: steps between estimates of the stable step.', { default: 100 })),
    setting('DTSCAL', fraction('Explicit: the step as a share of the stable step.', 0.25)),
    setting('MITER', id('Flow: most iterations in a step.', { default: 15 })),
    setting('TOLEF', fraction('Flow: tolerance of the residual forces.', 0.005)),
    setting('TOLEV', fraction('Flow: tolerance of the velocity corrections.', 0.005)),
    setting('ACOEF', real('Flow: implicitness of the step.', { range: { above: 0, atMost: 1 }, default: 1 })),
  ],
};

const resultGroups = (motionByDefault: boolean): Record<string, ValueRule> => ({
  POSITION: flag('Coordinates of nodes.', true),
  VELOCITY: flag('Velocities of nodes.', motionByDefault),
  REACTION: flag('Reactions at nodes.', motionByDefault),
  CONTACT: flag('Contact at nodes.', false),
  STRESS: flag('Stresses in elements.', false),
  STRAIN: flag('Strains in elements.', false),
  STRAINRATE: flag('Strain rates in elements.', false),
  THICKNESS: flag('Thickness of elements.', true),
});

const OUTPUT: BlockRule = {
  name: 'OUTPUT',
  occurs: 'once',
  about: 'What the result files hold.',
  attributes: resultGroups(true),
  children: [
    setting(
      'FREQ',
      integer('Frames at equal intervals; 0 for none; -1 for every step.', { range: { atLeast: -1 }, default: 1 }),
    ),
  ],
};

const TRACK: BlockRule = {
  name: 'TRACK',
  occurs: 'optional',
  about: 'Results to follow step by step.',
  attributes: resultGroups(false),
  children: [
    { ...setting('NODE', id('ID of a node of the sheet.')), occurs: 'any number' },
    { ...setting('ELEMENT', id('ID of an element of the sheet.')), occurs: 'any number' },
  ],
};

export const CONTROL: BlockRule = {
  name: 'CONTROL',
  occurs: 'once',
  about: 'Time, steps and output of the stage.',
  children: [TIME, TIME_INTEGRATION, OUTPUT, TRACK],
};
