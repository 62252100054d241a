import { indexedStream, type Design } from './design.js';

/** Face-centred, so that no point leaves the ranges: the centre, the middle of each face, then the corners. */
export const centralComposite: Design = {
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
