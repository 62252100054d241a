/** A correlation as a function of the squared scaled distance, and its derivative by that. */
export interface Kernel {
  value(squared: number): number;
  slope(squared: number): number;
}

/** From the smoothest to the roughest. */
export const KERNELS = {
  gaussian: {
    value: (squared) => Math.exp(-0.5 * squared),
    slope: (squared) => -0.5 * Math.exp(-0.5 * squared),
  },
  matern52: {
    value(squared) {
      const r = Math.sqrt(5 * squared);
      return (1 + r + (r * r) / 3) * Math.exp(-r);
    },
    slope(squared) {
      const r = Math.sqrt(5 * squared);
      return (-5 / 6) * (1 + r) * Math.exp(-r);
    },
  },
  matern32: {
    value(squared) {
      const r = Math.sqrt(3 * squared);
      return (1 + r) * Math.exp(-r);
    },
    slope: (squared) => -1.5 * Math.exp(-Math.sqrt(3 * squared)),
  },
} satisfies Record<string, Kernel>;

export type KernelName = keyof typeof KERNELS;
