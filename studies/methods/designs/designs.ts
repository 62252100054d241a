// The designs that a plan can name, with those that take only a few lines. A grid's size grows exponentially with the
// number of variables, and its statistics are not those of production.
import { indexedStream, type Design } from './design.js';
import { optimizedLatinHypercube } from './latin-hypercube.js';
import { sobol } from './sobol.js';

/** Independent draws. Each axis has its own stream, so more points or a further variable keep the earlier values. */
export const randomDesign: Design = {
  points(dimension, _size, generator) {
    const axes = Array.from({ length: dimension }, () => generator.split());
    return (count) => axes.map((axis) => axis.uniforms(count));
  },
};

function levelsWithin(dimension: number, samples: number): number {
  const nearest = Math.round(samples ** (1 / dimension));
  return Math.max(nearest ** dimension > samples ? nearest - 1 : nearest, 2);
}

/** Every combination of equally spaced levels: as many as `samples` allows, and at least two. */
const factorial: Design = {
  gridSize: (dimension, samples = 0) => levelsWithin(dimension, samples) ** dimension,
  points(dimension, size) {
    const levels = levelsWithin(dimension, size);
    return indexedStream(dimension, (point, axis) => (Math.floor(point / levels ** axis) % levels) / (levels - 1));
  },
};

/** Box and Wilson's (1951), face-centred so that no point leaves the ranges: the centre, the faces, then the corners. */
const centralComposite: Design = {
  // On a line, the faces are the corners.
  gridSize: (dimension) => (dimension === 1 ? 3 : 1 + 2 * dimension + 2 ** dimension),
  points: (dimension) =>
    indexedStream(dimension, (point, axis) => {
      const face = point - 1;
      const corner = face - 2 * dimension;
      if (corner >= 0) return Math.floor(corner / 2 ** axis) % 2;
      return Math.floor(face / 2) === axis ? face % 2 : 0.5;
    }),
};

export const DESIGNS = {
  random: randomDesign,
  lhs: optimizedLatinHypercube,
  sobol,
  factorial,
  'central-composite': centralComposite,
} satisfies Record<string, Design>;
