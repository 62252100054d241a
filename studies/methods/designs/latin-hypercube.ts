// A Latin hypercube (McKay, Beckman and Conover, 1979) has one of its N points in each of N equal strata of every axis,
// paired at random. Averages over it have no bias. Its size is fixed beforehand: more points make another design.
import type { Generator } from '../../../src/maths/generator.js';
import { mapColumn, type Column } from '../../plan/formulas/interpreter.js';
import { indexedStream, type Design } from './design.js';
import { optimizeHypercube } from './optimize-hypercube.js';

/** The whole design is held in memory. */
const MAX_COORDINATES = 1e8;

function stratifiedColumn(size: number, generator: Generator): Column {
  // Rounding must not put the last stratum's value on 1, whose normal image is infinite.
  const inStratum = (offset: number, stratum: number): number => Math.min((stratum + offset) / size, 1 - 2 ** -53);
  const column = mapColumn(generator.uniforms(size), inStratum);
  for (let row = size - 1; row > 0; row--) {
    const other = generator.index(row + 1);
    const value = column[row];
    column[row] = column[other];
    column[other] = value;
  }
  return column;
}

export function latinHypercube(dimension: number, size: number, generator: Generator): Column[] {
  return Array.from({ length: dimension }, () => stratifiedColumn(size, generator));
}

export const optimizedLatinHypercube: Design = {
  refuse: (dimension, size) =>
    dimension * size > MAX_COORDINATES
      ? `a Latin hypercube of ${dimension} variables holds at most ${Math.floor(MAX_COORDINATES / dimension)} points`
      : undefined,
  points(dimension, size, generator) {
    const columns = latinHypercube(dimension, size, generator);
    optimizeHypercube(columns, generator);
    return indexedStream(dimension, (point, axis) => columns[axis][point]);
  },
};
