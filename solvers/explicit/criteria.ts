import type { YieldCriterion } from '../../src/model/material.js';
import type { Kernel } from './explicit-kernel.js';

/** As kernel/criteria/index.ts numbers them. */
export const CRITERION_KIND = { quadratic: 0, barlatLian: 1, burzynski: 2, elastic: 3 } as const;

interface KernelCriterion {
  criterionKind: number;
  criterion: number;
}

function hill48(kernel: Kernel, r0: number, r45: number, r90: number): KernelCriterion {
  const constants = kernel.table('Quadratic').set(0, {
    p12: -r0 / (1 + r0),
    p22: (r0 * (1 + r90)) / (r90 * (1 + r0)),
    p33: ((1 + 2 * r45) * (r0 + r90)) / (r90 * (1 + r0)),
  });
  return { criterionKind: CRITERION_KIND.quadratic, criterion: constants.address };
}

function burzynski(kernel: Kernel, k1: number, k2: number): KernelCriterion {
  const r = 2 - 1 / (k1 * k2 ** 2) - 2 / k2 + 2 / (k1 * k2);
  const pressure = (k1 - 1) / (2 * k1);
  const constants = kernel
    .table('Burzynski')
    .set(0, { pressure, p11: pressure ** 2 + 1 / k1, p12: pressure ** 2 - r / (2 * k1), p33: (2 + r) / k1 });
  return { criterionKind: CRITERION_KIND.burzynski, criterion: constants.address };
}

export function writeCriterion(kernel: Kernel, criterion: YieldCriterion): KernelCriterion {
  switch (criterion.type) {
    case 'huber-mises':
      return hill48(kernel, 1, 1, 1);
    case 'hill48':
      return hill48(kernel, criterion.r0, criterion.r45, criterion.r90);
    case 'burzynski':
      return burzynski(kernel, criterion.k1, criterion.k2);
    case 'barlat-lian': {
      const { a, b, h, m } = criterion;
      const constants = kernel.table('BarlatLian').set(0, { a, b2: b * b, h, m });
      return { criterionKind: CRITERION_KIND.barlatLian, criterion: constants.address };
    }
  }
}
