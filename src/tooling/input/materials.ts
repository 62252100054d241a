import { z } from 'zod';
import type { InputFiles } from '../../text/input-files.js';
import { type CurvePoints, readFormingLimitCurve, readHardeningCurve } from '../../text/table/material-curves.js';
import { choice, csvFile, expecting, isFileName, keysOf, numberThat, section } from '../../text/yaml-schema.js';
import { isBlock } from '../../text/yaml-source.js';
import { either, limitPoints, listOrFile, notNegative, pairs, positive, tagged, ToolingError } from './values.js';

const hardeningPoints = pairs(notNegative, positive, 2, '[plastic strain, stress]').refine(
  (points) => points.slice(1).every(([strain, stress], k) => strain > points[k][0] && stress >= points[k][1]),
  'list [plastic strain, stress] by rising strain, with a stress that never falls',
);

const initialYield = positive.describe('The initial yield stress.');
const modulus = positive.describe('The hardening modulus.');
const exponent = positive.describe('The hardening exponent.');

const laws = tagged('law', {
  swift: section({
    law: z.literal('swift').describe('The yield stress at plastic strain e is `strength * (prestrain + e)^exponent`.'),
    strength: positive.describe('The strength coefficient.'),
    prestrain: positive.describe('The strain that the sheet starts with.'),
    exponent,
  }),
  ludwik: section({
    law: z.literal('ludwik').describe('The yield stress is `yield + modulus * e^exponent`.'),
    yield: initialYield,
    modulus,
    exponent,
  }),
  voce: section({
    law: z.literal('voce').describe('The yield stress is `yield + (saturation - yield) * (1 - exp(-e / strain))`.'),
    yield: initialYield,
    saturation: positive.describe('The stress that hardening tends to.'),
    strain: positive.describe('The strain at which 63 % of the hardening is reached.'),
  }),
  linear: section({
    law: z.literal('linear').describe('The yield stress is `yield + modulus * e`.'),
    yield: initialYield,
    modulus,
  }),
  table: section({
    law: z.literal('table').describe('The yield stress is interpolated between points.'),
    points: listOrFile(hardeningPoints).describe('By rising strain, with a stress that never falls.'),
  }),
});

const tableFile = csvFile.transform((points) => ({ law: 'table' as const, points }));
const hardening = either(laws, tableFile, isFileName);

const rValues = z.tuple([positive, positive, positive], expecting('[r0, r45, r90], or one mean r-value'));

// The wide ranges catch values in other units.
const properties = z.object({
  thickness: positive.describe('Of the blank.'),
  density: numberThat((value) => value > 100 && value < 1e5, 'the density in kg/m3, such as 7850 for steel').describe(
    'Of the sheet.',
  ),
  young: numberThat(
    (value) => value > 1000 && value < 2e6,
    "Young's modulus in MPa, such as 206000 for steel",
  ).describe('Of the sheet.'),
  poisson: numberThat((value) => value >= 0 && value < 0.5, 'a number from 0 to below 0.5').describe(
    "Poisson's ratio.",
  ),
  hardening: hardening.describe('The yield stress against plastic strain: a law, or a CSV file of its points.'),
  r: either(positive, rValues, Array.isArray)
    .optional()
    .describe("Hill48's [r0, r45, r90], or one mean r-value. Default: the base's, or else Huber-Mises"),
  forming_limit: listOrFile(limitPoints)
    .optional()
    .describe('A measured forming limit curve, in true strain. Default: the Hill-Swift estimate'),
});

type Written = z.output<typeof properties>;

/** With its CSV files read. */
export interface SheetMaterial extends Omit<Written, 'hardening' | 'forming_limit'> {
  hardening: Exclude<Written['hardening'], { law: 'table' }> | { law: 'table'; points: CurvePoints };
  forming_limit?: CurvePoints;
}

/** docs/tooling.md gives the source of each. */
const BUILT_IN = {
  'numisheet93-aluminium': {
    thickness: 0.81,
    density: 2800,
    young: 71000,
    poisson: 0.33,
    hardening: { law: 'swift', strength: 576.79, prestrain: 0.01658, exponent: 0.3593 },
    r: [0.71, 0.58, 0.7],
  },
  'numisheet93-steel': {
    thickness: 0.78,
    density: 7850,
    young: 206000,
    poisson: 0.3,
    hardening: { law: 'swift', strength: 565.32, prestrain: 0.007117, exponent: 0.2589 },
    r: [1.79, 1.51, 2.27],
  },
  'nakazima-steel': {
    thickness: 1,
    density: 7850,
    young: 206800,
    poisson: 0.29,
    hardening: { law: 'swift', strength: 512, prestrain: 0.011412, exponent: 0.24 },
  },
} satisfies Record<string, SheetMaterial>;

const builtInName = choice(keysOf(BUILT_IN));
const ownData = section({
  base: builtInName
    .optional()
    .describe(
      'A built-in material that gives whatever is left out. Without one, all but `r` and `forming_limit` is needed.',
    ),
  ...properties.partial().shape,
});

export const materialSchema = either(builtInName, ownData, isBlock);

/** A built-in material by its name, or the user's data laid over a `base` one. */
export function resolveMaterial(given: z.output<typeof materialSchema>, files: InputFiles): SheetMaterial {
  if (typeof given === 'string') return BUILT_IN[given];
  const { base, ...own } = given;
  const material: Partial<Written> = { ...(base && BUILT_IN[base]), ...own };
  const missing = (['thickness', 'density', 'young', 'poisson', 'hardening'] as const).filter(
    (key) => !(key in material),
  );
  if (missing.length > 0) {
    throw new ToolingError('material', `lacks ${missing.join(', ')}; give them, or name a built-in material as base`);
  }
  if (material.hardening?.law === 'voce' && material.hardening.saturation < material.hardening.yield) {
    throw new ToolingError('material.hardening.saturation', 'is below the yield stress; make it larger');
  }
  return withCurves(material as Written, files);
}

function withCurves({ hardening: law, forming_limit: limit, ...rest }: Written, files: InputFiles): SheetMaterial {
  const pointsAt = (key: string, given: string | CurvePoints, read: (name: string) => CurvePoints): CurvePoints => {
    if (typeof given !== 'string') return given;
    const absence = files.absence(given);
    if (absence) throw new ToolingError(`material.${key}`, absence);
    return read(given);
  };
  const readLaw = (name: string): CurvePoints => readHardeningCurve(files, name, 'MPa');
  return {
    ...rest,
    hardening: law.law === 'table' ? { ...law, points: pointsAt('hardening', law.points, readLaw) } : law,
    forming_limit:
      limit === undefined ? limit : pointsAt('forming_limit', limit, (name) => readFormingLimitCurve(files, name)),
  };
}

/** In g/mm3: decks are in mm, g and ms, which give N and MPa. */
export const densityInDeck = ({ density }: SheetMaterial): number => density / 1e6;
