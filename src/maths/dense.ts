// Small dense algebra on plain arrays. ml-matrix is several times slower in these inner loops.

export type Vector = Float64Array;
/** A lower triangle by rows: row i has i + 1 entries. */
export type Triangle = Vector[];

/** `a` is read from `offset` on. */
export function dot(a: Vector, b: Vector, length = a.length, offset = 0): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < length; i += 2) {
    even += a[offset + i] * b[i];
    odd += a[offset + i + 1] * b[i + 1];
  }
  return i < length ? even + odd + a[offset + i] * b[i] : even + odd;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function squaredDistance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

export function vectorOf(length: number, entry: (index: number) => number): Vector {
  const vector = new Float64Array(length);
  for (let i = 0; i < length; i++) vector[i] = entry(i);
  return vector;
}

/** `a + factor * b` */
export function addScaled(a: Vector, factor: number, b: Vector): Vector {
  const sum = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) sum[i] = a[i] + factor * b[i];
  return sum;
}

export function scaled(a: Vector, factor: number): Vector {
  return vectorOf(a.length, (i) => factor * a[i]);
}

/** Turns points into columns, and columns into points. */
export function transposed(rows: readonly Vector[]): Vector[] {
  return Array.from({ length: rows[0]?.length ?? 0 }, (_, axis) => vectorOf(rows.length, (row) => rows[row][axis]));
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export const meanOf = (values: ArrayLike<number>): number => sumOf(values) / values.length;

export const productOf = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);

/** Of a sample. */
export function stdOf(values: ArrayLike<number>): number {
  const mean = meanOf(values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - mean) ** 2;
  return Math.sqrt(sum / Math.max(values.length - 1, 1));
}

/** Solves `L x = b` in place, for as many unknowns as asked. */
export function solveLower(factor: Triangle, b: Vector, count = factor.length): Vector {
  for (let i = 0; i < count; i++) b[i] = (b[i] - dot(factor[i], b, i)) / factor[i][i];
  return b;
}

/** Solves `L' x = b` in place. */
export function solveUpper(factor: Triangle, b: Vector): Vector {
  for (let i = factor.length - 1; i >= 0; i--) {
    const row = factor[i];
    const value = (b[i] /= row[i]);
    for (let j = 0; j < i; j++) b[j] -= row[j] * value;
  }
  return b;
}

/** Overwrites a symmetric matrix with its Cholesky factor. False if it is not positive definite. */
export function factorize(matrix: Triangle): boolean {
  return matrix.every((row, i) => {
    solveLower(matrix, row, i);
    row[i] = Math.sqrt(row[i] - dot(row, row, i));
    return row[i] > 0;
  });
}

/** The inverse of `L L'`. */
export function inverseOf(factor: Triangle): Triangle {
  const size = factor.length;
  // Columns of the factor's inverse, stored from the last entry so that all start together.
  const columns = factor.map((_, j) => {
    const column = new Float64Array(size - j);
    column[0] = 1 / factor[j][j];
    for (let i = j + 1; i < size; i++) column[i - j] = -dot(factor[i], column, i - j, j) / factor[i][i];
    return column.reverse();
  });
  return columns.map((column, i) => vectorOf(i + 1, (j) => dot(column, columns[j])));
}

export function nearest(u: Vector, others: readonly Vector[]): number {
  let least = Infinity;
  for (const other of others) least = Math.min(least, squaredDistance(u, other));
  return Math.sqrt(least);
}

export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);
