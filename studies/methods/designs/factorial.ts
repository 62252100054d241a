import { indexedStream, type Design } from './design.js';

function levelsWithin(dimension: number, samples: number): number {
  const nearest = Math.round(samples ** (1 / dimension));
  return Math.max(nearest ** dimension > samples ? nearest - 1 : nearest, 2);
}

/** Every combination of equally spaced levels: as many as `samples` allows, and at least two. */
export const factorial: Design = {
  gridSize: (dimension, samples = 0) => levelsWithin(dimension, samples) ** dimension,
  points(dimension, size) {
    const levels = levelsWithin(dimension, size);
    return indexedStream(dimension, (point, axis) => (Math.floor(point / levels ** axis) % levels) / (levels - 1));
  },
};
