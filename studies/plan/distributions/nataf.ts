// Nataf's model (Liu and Der Kiureghian, 1986): each variable keeps its own distribution F, and the images
// z = Φ⁻¹(F(x)) are jointly normal. Each pair's correlation of images is solved for, by quadrature, to give the Pearson
// correlation that is asked of the variables. Then z = L u, with L the Cholesky factor and u independent standard normal.
import { solveRising } from '../../../src/maths/solve-rising.js';
import { normalExpectation } from '../../../src/maths/standard-normal.js';
import type { Distribution } from './distribution.js';

export interface Correlation {
  /** Indices of two variables. */
  first: number;
  second: number;
  /** Pearson's, of the physical variables. */
  coefficient: number;
}

export class CorrelationError extends Error {
  /** `pair` is the index of the correlation at fault, if one alone is. */
  constructor(
    message: string,
    readonly pair?: number,
  ) {
    super(message);
  }
}

function physicalCorrelation(a: Distribution, b: Distribution, ofImages: number): number {
  const rest = Math.sqrt(1 - ofImages ** 2);
  const expectedB = (u: number): number => normalExpectation((v) => b.fromNormal(ofImages * u + rest * v) - b.mean);
  return normalExpectation((u) => (a.fromNormal(u) - a.mean) * expectedB(u)) / (a.std * b.std);
}

function correlationOfImages(a: Distribution, b: Distribution, wanted: number, pair: number): number {
  const physical = (ofImages: number): number => physicalCorrelation(a, b, ofImages);
  if (wanted === 0 || Math.abs(physical(wanted) - wanted) < 1e-12) return wanted;
  const [least, greatest] = [physical(-1), physical(1)];
  if (least < wanted && wanted < greatest) return solveRising(physical, wanted, [-1, 1]);
  const range = `between ${least.toFixed(3)} and ${greatest.toFixed(3)}`;
  throw new CorrelationError(`these two distributions cannot have a correlation of ${wanted}; keep it ${range}`, pair);
}

/** Replaces a lower triangle by its Cholesky factor. */
function factorize(rows: Float64Array[]): void {
  rows.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      let rest = row[j];
      for (let k = 0; k < j; k++) rest -= row[k] * rows[j][k];
      if (j === i && !(rest > 1e-10)) {
        throw new CorrelationError(
          'the correlations contradict each other (their matrix is not positive definite); ' +
            'weaken them, or add the pairs that they imply: a pair that is not listed counts as 0',
        );
      }
      row[j] = j === i ? Math.sqrt(rest) : rest / rows[j][j];
    }
  });
}

/** Rows of the lower triangular matrix that turns independent standard normal values into the variables' images. */
export function natafFactor(
  distributions: readonly Distribution[],
  correlations: readonly Correlation[],
): Float64Array[] {
  const rows = distributions.map((_, index) => new Float64Array(index + 1).fill(1, index));
  correlations.forEach(({ first, second, coefficient }, pair) => {
    const ofImages = correlationOfImages(distributions[first], distributions[second], coefficient, pair);
    rows[Math.max(first, second)][Math.min(first, second)] = ofImages;
  });
  factorize(rows);
  return rows;
}
