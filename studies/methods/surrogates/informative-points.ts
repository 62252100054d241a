// Chooses a batch among candidates by greedy variance reduction (Cohn, 1996). With the posterior covariance C, a run at
// i takes C(i, j)^2 / (C(i, i) + noise) from the variance at j. Each next run removes the largest sum of shares of the
// targets' variances, given the runs before it.
import { vectorOf, type Vector } from '../../../src/maths/dense.js';

/** What one surrogate knows of the candidates. */
export interface Posterior {
  covariance: Vector[];
  /** The variance of a single run. */
  noise: number;
  /** The candidates whose outcome hangs on this surrogate. */
  targets: number[];
}

/** It overwrites the covariances. */
export function informativePoints(posteriors: readonly Posterior[], count: number): number[] {
  const size = posteriors[0].covariance.length;
  const before = posteriors.map(({ covariance }) => vectorOf(size, (i) => Math.max(covariance[i][i], 1e-300)));
  const gain = (i: number): number =>
    posteriors.reduce((sum, { covariance, noise, targets }, k) => {
      const row = covariance[i];
      const removed = targets.reduce((total, j) => total + row[j] ** 2 / before[k][j], 0);
      return row[i] > 1e-9 * before[k][i] ? sum + removed / (row[i] + noise) : sum;
    }, 0);
  const chosen: number[] = [];
  while (chosen.length < Math.min(count, size)) {
    const gains = vectorOf(size, (i) => (chosen.includes(i) ? -1 : gain(i) || 0));
    const best = gains.indexOf(Math.max(...gains));
    chosen.push(best);
    for (const { covariance, noise } of posteriors) {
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
