// The materials' formulas, written apart from the solvers'.
import { linearHardening } from '../../support/models.js';

export const YIELD = 200;

// The manuals' yield functions, with the errata applied.
const EQUIVALENT_STRESS = {
  'huber-mises': (_, [sx, sy, sxy]) => Math.sqrt(sx ** 2 + sy ** 2 - sx * sy + 3 * sxy ** 2),
  hill48: ({ r0, r45, r90 }, [sx, sy, sxy]) =>
    Math.sqrt(
      sx ** 2 +
        ((r0 * (1 + r90)) / (r90 * (1 + r0))) * sy ** 2 -
        ((2 * r0) / (1 + r0)) * sx * sy +
        (((1 + 2 * r45) * (r0 + r90)) / (r90 * (1 + r0))) * sxy ** 2,
    ),
  'barlat-lian': ({ a, b, h, m }, [sx, sy, sxy]) => {
    const [k1, k2] = [(sx + h * sy) / 2, Math.hypot((sx - h * sy) / 2, b * sxy)];
    return ((a * Math.abs(k1 + k2) ** m + a * Math.abs(k1 - k2) ** m + (2 - a) * (2 * k2) ** m) / 2) ** (1 / m);
  },
  burzynski: ({ k1, k2 }, [sx, sy, sxy]) => {
    const r = 2 - 1 / (k1 * k2 ** 2) - 2 / k2 + 2 / (k1 * k2);
    const [p, q2] = [(sx + sy) / 3, sx ** 2 + sy ** 2 - r * sx * sy + (2 + r) * sxy ** 2];
    return (3 * (k1 - 1) * p + Math.sqrt(9 * (k1 - 1) ** 2 * p ** 2 + 4 * k1 * q2)) / (2 * k1);
  },
};
export const equivalentStress = (criterion, stress) => EQUIVALENT_STRESS[criterion.type](criterion, stress);

/** The yield stress and r-value in a pull, from the yield function and its differences. */
export function expectedPull(criterion, degrees) {
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const along = [c * c, s * s, c * s];
  const flowAgainst = (direction) => {
    const at = (h) =>
      equivalentStress(
        criterion,
        along.map((value, k) => value + h * direction[k]),
      );
    return (at(1e-6) - at(-1e-6)) / 2e-6;
  };
  return {
    stress: YIELD / equivalentStress(criterion, along),
    r: -flowAgainst([s * s, c * c, -c * s]) / flowAgainst([1, 1, 0]),
  };
}

export const CRITERIA = [
  { type: 'huber-mises' },
  { type: 'hill48', r0: 1.79, r45: 1.51, r90: 2.27 },
  { type: 'barlat-lian', a: 1.17, b: 0.95, h: 1.05, m: 8 },
  { type: 'barlat-lian', a: 0.7, b: 1.1, h: 0.9, m: 3.5 },
  { type: 'burzynski', k1: 1.2, k2: 1.1 },
];

export const LAWS = [
  [linearHardening(200, 900), (e) => 200 + 900 * e],
  [
    { type: 'exponential', initialYield: 150, saturatedYield: 400, relaxationStrain: 0.08 },
    (e) => 400 - 250 * Math.exp(-e / 0.08),
  ],
  [{ type: 'power-1', initialYield: 120, modulus: 450, exponent: 0.3 }, (e) => 120 + 450 * e ** 0.3],
  [{ type: 'power-2', strength: 589, prestrain: 1e-4, exponent: 0.216 }, (e) => 589 * (1e-4 + e) ** 0.216],
  [
    {
      type: 'discrete',
      points: [
        [0, 200],
        [0.05, 200],
        [0.15, 350],
      ],
    },
    (e) => 200 + 1500 * Math.min(Math.max(e - 0.05, 0), 0.1),
  ],
];
