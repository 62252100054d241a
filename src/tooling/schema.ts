// The tooling block, in mm, N and MPa. Widths run along x, lengths along y, and forces are for the whole part.
import { z } from 'zod';
import { choice, expecting, isBlock, numberThat, section } from '../text/yaml-schema.js';
import { materialSchema } from './materials.js';
import { anyNumber, either, flag, notNegative, pairs, positive, tagged } from './values.js';

const friction = numberThat((value) => value >= 0 && value <= 1, 'a coefficient of friction, from 0 to 1');
const frictionByTool = section({ punch: friction, die: friction, holder: friction.optional() });

const forceAlongStroke = pairs(notNegative, notNegative, 1, '[stroke, force]').refine(
  (points) => points.slice(1).every(([stroke], k) => stroke > points[k][0]),
  'the strokes do not rise; list [stroke, force] in order',
);

const partName = z.union([z.string(), z.int()], expecting("a part's name or number"));
const partNames = z.array(partName).min(1, 'write at least one part');

const meshKeys = {
  file: z.string(expecting('the path of a mesh file')),
  part: either((value) => (Array.isArray(value) ? partNames : partName)).optional(),
  scale: positive.optional(),
  shift: z.tuple([anyNumber, anyNumber, anyNumber], expecting('[x, y, z]')).optional(),
};
const meshSource = section(meshKeys);

const blank = section({
  width: positive.optional(),
  length: positive.optional(),
  corner_cut: notNegative.optional(),
  diameter: positive.optional(),
  outline: pairs(anyNumber, anyNumber, 3, '[x, y]').optional(),
  element_size: positive.optional(),
  ...meshKeys,
  file: meshKeys.file.optional(),
});

const processKeys = {
  depth: positive,
  holder_force: either((value) => (Array.isArray(value) ? forceAlongStroke : notNegative)).optional(),
  friction: either((value) => (isBlock(value) ? frictionByTool : friction)),
  springback: flag.optional(),
};

const common = {
  title: z.string(expecting('text')).optional(),
  solver: choice(['explicit', 'flow']).optional(),
  symmetry: choice(['whole', 'half', 'quarter']).default('whole'),
  blank,
  material: materialSchema,
  numerics: section({ punch_speed: positive.optional() }).optional(),
};

const drawn = {
  die: section({ clearance: positive, radius: positive }),
  process: section({ ...processKeys, clamped: flag.optional() }),
  ...common,
};

const box = { width: positive, length: positive, corner_radius: positive, nose_radius: positive };
const cross = { ...box, arm_width: positive, inner_radius: positive };

export const toolingSchema = tagged('shape', {
  box: section({ shape: z.literal('box'), punch: section(box), ...drawn }),
  round: section({
    shape: z.literal('round'),
    punch: section({ diameter: positive, nose_radius: positive }),
    ...drawn,
  }),
  cross: section({ shape: z.literal('cross'), punch: section(cross), ...drawn }),
  dome: section({ shape: z.literal('dome'), punch: section({ diameter: positive }), ...drawn }),
  channel: section({
    shape: z.literal('channel'),
    punch: section({ width: positive, nose_radius: positive }),
    ...drawn,
  }),
  meshes: section({
    shape: z.literal('meshes'),
    punch: meshSource,
    die: meshSource,
    holder: meshSource.optional(),
    process: section({ ...processKeys, direction: choice(['down', 'up']).optional() }),
    ...common,
  }),
});

export type Tooling = z.output<typeof toolingSchema>;
export type MeshTooling = Extract<Tooling, { shape: 'meshes' }>;
export type DrawnTooling = Exclude<Tooling, MeshTooling>;
export type MeshSource = z.output<typeof meshSource>;
export type Blank = z.output<typeof blank>;
