// The tooling block, in mm, N and MPa. Widths run along x, lengths along y, and forces are for the whole part.
import { z } from 'zod';
import { scale, type Vec3 } from '../../mesh/triangle-mesh.js';
import { SOLVER_NAMES } from '../../model/solvers.js';
import { withinPlanes } from '../../model/symmetry.js';
import { choice, expecting, flag, numberThat, section, type Section } from '../../text/yaml-schema.js';
import { isBlock } from '../../text/yaml-source.js';
import { materialSchema } from './materials.js';
import { anyNumber, either, notNegative, pairs, positive, tagged } from './values.js';

const friction = numberThat((value) => value >= 0 && value <= 1, 'a coefficient of friction, from 0 to 1');
const frictionByTool = section({
  punch: friction.describe('Against the punch.'),
  die: friction.describe('Against the die.'),
  holder: friction.optional().describe("Against the holder. Default: the die's"),
});

const forceAlongStroke = pairs(notNegative, notNegative, 1, '[stroke, force]').refine(
  (points) => points.slice(1).every(([stroke], k) => stroke > points[k][0]),
  'the strokes do not rise; list [stroke, force] in order',
);

const partName = z.union([z.string(), z.int()], expecting("a part's name or number"));
const partNames = z.array(partName).min(1, 'write at least one part');

const meshKeys = {
  file: z.string(expecting('the path of a mesh file')).describe('A mesh file, from the folder of the tooling.'),
  part: either(partName, partNames, Array.isArray)
    .optional()
    .describe(
      'The part of the file, by its name in any letter case or by its number, or several. Default: the only one',
    ),
  scale: positive.optional().describe("Turns the file's unit into mm. Default: 1"),
  shift: z
    .tuple([anyNumber, anyNumber, anyNumber], expecting('[x, y, z]'))
    .optional()
    .describe('Moves the mesh, after `scale`.'),
};
const meshSource = section(meshKeys);

const blank = section({
  width: positive.optional().describe('Of a rectangle, along x.'),
  length: positive.optional().describe('Of a rectangle, along y.'),
  corner_cut: notNegative.optional().describe('Takes this much off both sides of each corner of a rectangle.'),
  diameter: positive.optional().describe('Of a disc.'),
  outline: pairs(anyNumber, anyNumber, 3, '[x, y]')
    .optional()
    .describe(
      "A polygon, convex or not: the whole part's, or with `symmetry` the modelled share's, from plane to plane.",
    ),
  smooth: flag.optional().describe("Joins the outline's points by a spline. Default: `false`"),
  element_size: positive
    .optional()
    .describe(
      'The size of the elements. Default: half the smaller of the die and nose radii, or a thirtieth of the blank if that is less',
    ),
  ...meshKeys,
  file: meshKeys.file.optional().describe('A mesh of your own. For a drawn shape it must be flat.'),
});

const PROCESS = 'What the press does.';
const processKeys = {
  depth: positive.describe("The punch's stroke from its first touch."),
  holder_force: either(notNegative, forceAlongStroke, Array.isArray)
    .optional()
    .describe(
      "For the whole part. A curve's end values hold beyond it. 0 leaves the holder out. Needed unless the blank is clamped or there is no holder.",
    ),
  friction: either(friction, frictionByTool, isBlock).describe("Coulomb's coefficient, for all the tools or for each."),
  springback: flag
    .optional()
    .describe(
      'Adds a stage that frees the part and lets it come to rest. Explicit only. A long, thin part settles slowly. Default: `false`',
    ),
};

const common = {
  title: z
    .union([z.string(), z.number().transform(String)], expecting('text'))
    .nullish()
    .describe("The deck's title."),
  solver: choice(SOLVER_NAMES)
    .optional()
    .describe(
      "The solver that the deck is for. `--solver` and a plan's `model.solver` override it. Default: `explicit`",
    ),
  symmetry: choice(['whole', 'half', 'quarter'])
    .default('whole')
    .describe('A half is mirrored at x = 0, and a quarter at y = 0 too.'),
  blank: blank.describe('A rectangle, a disc, a polygon or a mesh file.'),
  material: materialSchema.describe('The name of a built-in sheet, or your own data.'),
  numerics: section({
    punch_speed: positive.optional().describe('In mm/ms, for Explicit. Default: chosen to keep inertia small'),
  })
    .optional()
    .describe('Overrides what numpress chooses.'),
};

const drawn = {
  die: section({
    clearance: positive.describe("Between the punch and the die's wall, on each side."),
    radius: positive.describe("Of the die's shoulder."),
  }).describe('Its opening follows the punch. It has no bottom.'),
  process: section({
    ...processKeys,
    clamped: flag
      .optional()
      .describe("Locks the blank's edge where it lies on the die's flat, as a draw bead would. Default: `false`"),
  }).describe(PROCESS),
  ...common,
};

function drawnShape<Name extends string, Punch extends z.ZodRawShape>(
  name: Name,
  about: string,
  punch: Punch,
): Section<{ shape: z.ZodLiteral<Name>; punch: Section<Punch> } & typeof drawn> {
  const shape = z.literal(name).describe(about);
  return section({ shape, punch: section(punch).describe('Its dimensions.'), ...drawn });
}

const width = positive.describe('Along x.');
const diameter = positive.describe('Of the punch.');
const nose = positive.describe('Between the bottom and the wall.');
const box = {
  width,
  length: positive.describe('Along y.'),
  corner_radius: positive.describe('Seen from above. A nose that is rounder meets itself in a mitre.'),
  nose_radius: nose,
};
const cross = {
  ...box,
  arm_width: positive.describe('Of each arm.'),
  inner_radius: positive.describe('Between two arms, seen from above.'),
};

export const toolingSchema = tagged('shape', {
  box: drawnShape('box', 'A rectangular cup.', box),
  round: drawnShape('round', 'A cylindrical cup.', { diameter, nose_radius: nose }),
  cross: drawnShape('cross', 'A cup with four arms, whose ends the width and the length span.', cross),
  dome: drawnShape('dome', 'A hemisphere.', { diameter }),
  channel: drawnShape('channel', 'A U section in x and z, longer in y than the blank.', { width, nose_radius: nose }),
  meshes: section({
    shape: z.literal('meshes').describe('Tools from mesh files.'),
    punch: meshSource.describe('Its mesh.'),
    die: meshSource.describe('Its mesh.'),
    holder: meshSource.optional().describe('Its mesh.'),
    process: section({
      ...processKeys,
      direction: choice(['down', 'up'])
        .optional()
        .describe(
          'The way that the punch moves. Default: `down`, unless the punch is wholly below the blank and the die wholly above',
        ),
    }).describe(PROCESS),
    ...common,
  }),
});

export type Tooling = z.output<typeof toolingSchema>;
export type MeshTooling = Extract<Tooling, { shape: 'meshes' }>;
export type DrawnTooling = Exclude<Tooling, MeshTooling>;
export type MeshSource = z.output<typeof meshSource>;
export type Blank = z.output<typeof blank>;

const MIRRORED_AXES = { whole: [], half: [0], quarter: [0, 1] };

/** The axes across whose zero plane the part mirrors: the model holds one side only. */
export const mirroredAxes = ({ symmetry }: Tooling): number[] => MIRRORED_AXES[symmetry];

/** The other axes of the plan, across which a mesh of one quarter must be mirrored to fill the model. */
export const modelledAxes = (tooling: Tooling): number[] =>
  [0, 1].filter((axis) => !mirroredAxes(tooling).includes(axis));

/** Turn the x, y and z of a force in the model into those of the whole part, where mirrored components cancel. */
export function wholePartForceFactors(tooling: Tooling): Vec3 {
  const planes = mirroredAxes(tooling).map((axis) => ({ axis }));
  return scale(withinPlanes([1, 1, 1], planes), 2 ** planes.length);
}
