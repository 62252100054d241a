import { type BlockRule, choice, id, positive, real, text } from './rules.js';

export const NODES_SET: BlockRule = {
  name: 'NODES_SET',
  occurs: 'one or more',
  about: 'A group of nodes.',
  attributes: {
    ID: text('Its name.'),
    INITIAL_SHIFT: real('Added to the coordinates of its nodes, before GSCALE.', { count: 3, default: [0, 0, 0] }),
  },
  row: {
    name: 'NODE',
    occurs: 'one or more',
    about: 'A node.',
    attributes: { ID: id('Its number, unique in the deck.') },
    value: real('x, y and z.', { count: 3 }),
  },
};

export const ELEMENTS_SET: BlockRule = {
  name: 'ELEMENTS_SET',
  occurs: 'one or more',
  about: 'A part of the sheet, or a tool.',
  attributes: {
    ID: text('Its name.'),
    TYPE: choice('A membrane does not resist bending. A rigid set is a tool.', ['shell', 'membrane', 'rigid']),
    MATERIAL_ID: text('Name of its MATERIAL.', { forTypes: ['shell', 'membrane'] }),
  },
  row: {
    name: 'ELEMENT',
    occurs: 'one or more',
    about: "A triangle. A tool's normals point out of it, at the sheet.",
    attributes: { ID: id('Its number, unique in the deck.') },
    value: id('Its nodes, counter-clockwise about its normal.', { count: 3 }),
  },
};

export const NODES: BlockRule = {
  name: 'NODES',
  occurs: 'once',
  firstStageOnly: true,
  about: 'The nodes of the sheet and the tools.',
  attributes: { GSCALE: positive('Multiplies every coordinate.', { default: 1 }) },
  children: [NODES_SET],
};

export const ELEMENTS: BlockRule = {
  name: 'ELEMENTS',
  occurs: 'once',
  firstStageOnly: true,
  about: 'The triangles of the sheet and the tools.',
  children: [ELEMENTS_SET],
};
