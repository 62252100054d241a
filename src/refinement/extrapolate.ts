// From readings on two or three meshes to the value on a converged one, with a bound on the error of that estimate.
import type { Reading } from './reading.js';

export interface Limit {
  converged: number;
  error: number;
  /** See `Reading`. */
  scale: number;
  /** False where finer meshes do not settle it. `converged` is then only the finest mesh's value. */
  converges: boolean;
}

/** One measure on the meshes that its limit rests on. */
export interface Evidence {
  /** At the true mass. All the formed material of the second is refined once more than the first's. */
  coarse: Reading;
  fine: Reading;
  /** As they came: on the fine mesh, and on the nearest coarser one. */
  last: Reading;
  lastButOne: Reading;
  /** How often the formed material's sides have been halved. At 0 there is no trend to follow. */
  halvings: number;
}

/**
 * Richardson's share of the last change that is still to come. Forces and displacements converge at second order as
 * the sides are halved. Extremes do at an order between one and two, as their elements' sides are quartered.
 */
const REMAINDER = { smooth: 1 / 3, extreme: 1 / 5 };
/** For an extreme's error: midway between what would be left of the last change at first order, and at second. */
const DOUBT = 2 / 3;
/** Roache's factor of safety. */
const SAFETY = 1.25;

/** Inertia moves a result in proportion to the kinetic energy: by `factor` times what it does from `light` to `heavy`. */
export function withoutInertia(reading: Reading, light: Reading, heavy: Reading, factor: number): Reading {
  const { value, extreme } = reading;
  const shift = extreme && heavy.extreme!.averaged - light.extreme!.averaged;
  return {
    ...reading,
    value: value - factor * (heavy.value - light.value),
    extreme: extreme && { ...extreme, averaged: extreme.averaged - factor * shift! },
  };
}

/**
 * Constant-strain triangles alternate about the true field, so an extreme over them overshoots, at first order. One over
 * their means at the nodes falls short. The best value on one mesh lies midway.
 */
export const bestValueOf = ({ value, extreme }: Reading): number => (value + (extreme?.averaged ?? value)) / 2;

export function extrapolate({ coarse, fine, last, lastButOne, halvings }: Evidence): Limit {
  const { value, scale, extreme } = fine;
  const inertia = last.value - value;
  const ripple = fine.ripple * 2 ** (1 - halvings);
  const hasTrend = halvings > 0;
  if (!extreme) {
    // Inertia moves these by little more than the scatter of its measurement, so it counts as error alone.
    const change = last.value - (halvings > 1 ? lastButOne : coarse).value;
    const remainder = hasTrend ? REMAINDER.smooth * change : 0;
    const error = SAFETY * Math.hypot(hasTrend ? remainder : change, inertia, ripple);
    return { converged: last.value + remainder, error, scale, converges: true };
  }
  // A coarse mesh blunts a peak. Where it seems to sharpen one instead, that is its alternation, and no trend.
  const growth = extreme.averaged - coarse.extreme!.averaged;
  const remainder = hasTrend && growth * extreme.sign > 0 ? REMAINDER.extreme * growth : 0;
  const change = bestValueOf(last) - bestValueOf(lastButOne);
  const error = SAFETY * Math.hypot(DOUBT * change, value - extreme.averaged, inertia, ripple);
  return { converged: bestValueOf(fine) + remainder, error, scale, converges: true };
}
