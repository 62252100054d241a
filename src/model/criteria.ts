// The yield criteria, by their TYPE in a deck. The grammar, the reader and the model's type all follow from this table,
// and solvers/materials/kernel/ has a class for each entry.

export interface CriterionEntry {
  /** A deck writes their names in capitals. No two criteria may share one. */
  constants: Record<string, { about: string; above: number; below?: number }>;
  /** What is wrong with constants that are each within their range. */
  fault?(constants: Record<string, number>): string | false;
  /** Why its surface has no bounded curvature, which a rigid-plastic sheet needs. */
  corners?(constants: Record<string, number>): string | false;
  /** r / (1 + r) for its largest r-value, where that is not 1. */
  narrowing?(constants: Record<string, number>): number;
}

export const CRITERIA = {
  Hill48: {
    constants: {
      r0: { about: 'r-value along the rolling direction.', above: 0 },
      r45: { about: 'r-value at 45 degrees to it.', above: 0 },
      r90: { about: 'r-value across it.', above: 0 },
    },
    narrowing: ({ r0, r45, r90 }) => Math.max(r0, r45, r90) / (1 + Math.max(r0, r45, r90)),
  },
  'Barlat-Lian': {
    constants: {
      a: { about: 'Weight a.', above: 0, below: 2 },
      b: { about: 'Factor of the shear stress.', above: 0 },
      h: { about: 'Factor of the stress across the rolling direction.', above: 0 },
      m: { about: 'Exponent.', above: 1 },
    },
    corners: ({ m }) => m < 2 && `M is ${m}, below 2`,
    narrowing: ({ a, h }) => (1 - a / 2) * Math.max(h, 1 / h),
  },
  Burzynski: {
    constants: {
      k1: { about: 'Yield stress in compression over that in tension.', above: 0 },
      k2: { about: 'Yield stress in equibiaxial compression over that in uniaxial compression.', above: 0 },
    },
    // Its quadratic form, sxx² + syy² - R sxx syy + (2 + R) sxy², is positive only for |R| < 2.
    fault: ({ k1, k2 }) =>
      Math.abs(2 - 1 / (k1 * k2 ** 2) - 2 / k2 + 2 / (k1 * k2)) >= 2 &&
      `K1=${k1} and K2=${k2} give no closed, convex yield surface; metals have both near 1`,
  },
} satisfies Record<string, CriterionEntry>;

type Name = keyof typeof CRITERIA;

/** A transversal Hill48 criterion has three equal r-values. */
export type YieldCriterion =
  | { type: 'huber-mises' }
  | { [Each in Name]: { type: Lowercase<Each> } & Record<keyof (typeof CRITERIA)[Each]['constants'], number> }[Name];

/** Huber-Mises is Hill48 with r-values of 1. */
export function constantsOf({ type, ...values }: YieldCriterion): {
  name: Name;
  entry: CriterionEntry;
  values: Record<string, number>;
} {
  if (type === 'huber-mises') return constantsOf({ type: 'hill48', r0: 1, r45: 1, r90: 1 });
  const name = (Object.keys(CRITERIA) as Name[]).find((each) => each.toLowerCase() === type)!;
  return { name, entry: CRITERIA[name], values };
}
