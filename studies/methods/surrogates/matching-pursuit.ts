import { addScaled, dot, norm, scaled, solveUpper, type Triangle, type Vector } from '../../../src/maths/dense.js';

interface Pursuit {
  /** Indices of columns, in the order in which they were taken. */
  taken: number[];
  /** Of the least squares fit by the first so many of them. */
  coefficients(count: number): Vector;
}

/** Orthogonal least squares: after column 0, it always takes the column that lowers the residual most. */
export function pursue(columns: readonly Vector[], values: Vector, most: number): Pursuit {
  const sizes = columns.map((column) => dot(column, column));
  const [unexplained, overlaps] = [[...sizes], columns.map((column) => dot(column, values))];
  const [taken, basis, factor, projections]: [number[], Vector[], Triangle, number[]] = [[], [], [], []];
  for (let next = 0; next >= 0 && taken.length < most;) {
    let rest = columns[next];
    const row = new Float64Array(basis.length + 1);
    basis.forEach((earlier, k) => (rest = addScaled(rest, -(row[k] = dot(earlier, rest)), earlier)));
    const direction = scaled(rest, 1 / (row[basis.length] = norm(rest)));
    const projection = dot(direction, values);
    taken.push(next);
    basis.push(direction);
    factor.push(row);
    projections.push(projection);
    let best = 1e-24 * dot(values, values);
    next = -1;
    columns.forEach((column, k) => {
      const shared = dot(column, direction);
      unexplained[k] -= shared ** 2;
      overlaps[k] -= shared * projection;
      // A column that is small on the sample is not on the whole distribution, and would get a wild coefficient.
      const gain = overlaps[k] ** 2 / Math.max(unexplained[k], 0.1 * values.length);
      if (unexplained[k] > 1e-8 * sizes[k] && gain > best) [best, next] = [gain, k];
    });
  }
  return {
    taken,
    coefficients: (count) => solveUpper(factor.slice(0, count), Float64Array.from(projections.slice(0, count))),
  };
}
