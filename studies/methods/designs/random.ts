import type { Design } from './design.js';

/** Independent draws. Each axis has its own stream, so more points or a further variable keep the earlier values. */
export const randomDesign: Design = {
  points(dimension, _size, generator) {
    const axes = Array.from({ length: dimension }, () => generator.split());
    return (count) => axes.map((axis) => axis.uniforms(count));
  },
};
