import type { Model } from '../../index.js';

const BLANK_SIDE = 75;

/** Gives a quarter of the square cup a blank of 2 n^2 elements. */
export function remeshBlank(model: Model, n: number): Model {
  const nodeCount = (n + 1) ** 2;
  const coordinates = new Float64Array(3 * nodeCount);
  model.stages[0].fixedDofs = new Uint8Array(nodeCount).map((_, node) => {
    const [i, j] = [node % (n + 1), Math.floor(node / (n + 1))];
    coordinates.set([(BLANK_SIDE * i) / n, (BLANK_SIDE * j) / n], 3 * node);
    return (i === 0 ? 0b110001 : 0) | (j === 0 ? 0b101010 : 0);
  });
  const triangles = new Int32Array(6 * n * n);
  for (let cell = 0; cell < n * n; cell++) {
    const corner = cell + Math.floor(cell / n);
    triangles.set([corner, corner + 1, corner + n + 2, corner, corner + n + 2, corner + n + 1], 6 * cell);
  }
  const numbers = (count: number): Int32Array => new Int32Array(count).map((_, k) => k + 1);
  const parts = [{ ...model.sheet.parts[0], elementCount: 2 * n * n }];
  model.sheet = { coordinates, triangles, parts, nodeIds: numbers(nodeCount), elementIds: numbers(2 * n * n) };
  return model;
}
