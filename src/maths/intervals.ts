import { betaincinv } from './special-functions.js';

const TAIL = 0.025;

/** Clopper and Pearson's exact 95 % interval. It never covers less than it says, with no failures either. */
export function binomialInterval(failures: number, samples: number): Interval {
  const passes = samples - failures;
  return [
    failures === 0 ? 0 : betaincinv(TAIL, failures, passes + 1, false),
    passes === 0 ? 1 : betaincinv(TAIL, failures + 1, passes, true),
  ];
}

/** The coefficient of variation of `failures / samples`. */
export function binomialCov(failures: number, samples: number): number | null {
  return failures === 0 ? null : Math.sqrt((samples - failures) / (samples * failures));
}

export type Interval = [number, number];

/** The standard normal value that leaves 2.5 % beyond it. */
export const Z95 = 1.959964;
