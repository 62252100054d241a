import { vectorOf, type Vector } from '../../../src/maths/dense.js';

/** What one surrogate knows of the candidates. */
export interface Doubts {
  covariance: Vector[];
  /** The variance of a single run. */
  noise: number;
  /** The candidates whose outcome hangs on this surrogate. */
  targets: number[];
}

/**
 * Chooses a batch among the candidates, one at a time: each is the run that would remove the largest share of the doubt
 * about all the targets, given those before it. It overwrites the covariances.
 */
export function informativePoints(doubts: readonly Doubts[], count: number): number[] {
  const size = doubts[0].covariance.length;
  const before = doubts.map(({ covariance }) => vectorOf(size, (i) => Math.max(covariance[i][i], 1e-300)));
  const gain = (i: number): number =>
    doubts.reduce((sum, { covariance, noise, targets }, k) => {
      const row = covariance[i];
      const removed = targets.reduce((total, j) => total + row[j] ** 2 / before[k][j], 0);
      return row[i] > 1e-9 * before[k][i] ? sum + removed / (row[i] + noise) : sum;
    }, 0);
  const chosen: number[] = [];
  while (chosen.length < Math.min(count, size)) {
    const gains = vectorOf(size, (i) => (chosen.includes(i) ? -1 : gain(i) || 0));
    const best = gains.indexOf(Math.max(...gains));
    chosen.push(best);
    for (const { covariance, noise } of doubts) {
      const pivot = covariance[best].slice();
      if (!(pivot[best] > 0)) continue;
      covariance.forEach((row, i) => {
        const factor = pivot[i] / (pivot[best] + noise);
        for (let j = 0; j < size; j++) row[j] -= factor * pivot[j];
      });
    }
  }
  return chosen;
}
