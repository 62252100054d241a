// The Sobol' sequence (Sobol', 1967), scrambled: a coordinate of point i is the exclusive or of a random shift and of
// the direction numbers that the bits of i's Gray code select. It is most even at powers of two, and more points keep
// the earlier ones.
import type { Generator } from '../../../src/maths/generator.js';
import type { Design } from './design.js';
import { SOBOL_TABLE } from './sobol-table.js';

const BITS = 32;
const ROWS = SOBOL_TABLE.trim().split(/[;\n]/);
export const MAX_SOBOL_DIMENSION = ROWS.length + 1;

/** The axis's direction numbers, as binary fractions whose first digit is the highest bit. */
function directionNumbers(axis: number): number[] {
  if (axis === 0) return Array.from({ length: BITS }, (_, bit) => 1 << (BITS - 1 - bit));
  const [polynomial, ...initial] = ROWS[axis - 1].split(' ').map(Number);
  const degree = initial.length;
  const directions = initial.map((odd, bit) => odd << (BITS - 1 - bit));
  for (let bit = degree; bit < BITS; bit++) {
    let next = directions[bit - degree] >>> degree;
    for (let back = 1; back <= degree; back++) {
      if ((polynomial >>> (degree - back)) & 1) next ^= directions[bit - back];
    }
    directions.push(next);
  }
  return directions;
}

/** Matoušek's linear scrambling: each digit also flips a random set of the later ones. */
function scramble(directions: number[], generator: Generator): Int32Array {
  const flips = Array.from({ length: BITS }, (_, digit) => (generator.bits() | (1 << (BITS - 1))) >>> digit);
  return Int32Array.from(directions, (direction) =>
    flips.reduce((sum, flip, digit) => ((direction << digit) >>> (BITS - 1) ? sum ^ flip : sum), 0),
  );
}

function axisStream(axis: number, generator: Generator): (count: number) => Float64Array {
  const directions = scramble(directionNumbers(axis), generator);
  let digits = generator.bits();
  let given = 0;
  return (count) => {
    const column = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      column[row] = ((digits >>> 0) + 0.5) / 2 ** BITS;
      // In Gray code order, the next point differs by the direction of its index's lowest set bit.
      given++;
      digits ^= directions[BITS - 1 - Math.clz32(given & -given)];
    }
    return column;
  };
}

export const sobol: Design = {
  refuse: (dimension) =>
    dimension > MAX_SOBOL_DIMENSION ? `Sobol' points exist for at most ${MAX_SOBOL_DIMENSION} variables` : undefined,
  points(dimension, _size, generator) {
    const axes = Array.from({ length: dimension }, (_, axis) => axisStream(axis, generator.split()));
    return (count) => axes.map((next) => next(count));
  },
};
