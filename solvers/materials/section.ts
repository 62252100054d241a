// Integration through the thickness.
import { interpolate } from '../../src/model/polyline.js';
import type { SheetLayer } from '../../src/model/sheet-state.js';

export type GaussPoint = Pick<SheetLayer, 'depth' | 'weight'>;

function legendre(degree: number, x: number): { value: number; slope: number } {
  let [previous, value] = [1, x];
  for (let n = 2; n <= degree; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}

/** The Gauss-Legendre rule through the thickness, with weights that add up to 1. */
export function gaussPoints(count: number): GaussPoint[] {
  return Array.from({ length: count }, (_, k) => {
    let x = -Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    for (let iteration = 0; iteration < 8; iteration++) {
      const { value, slope } = legendre(count, x);
      x -= value / slope;
    }
    return { depth: x / 2, weight: 1 / ((1 - x * x) * legendre(count, x).slope ** 2) };
  });
}

/** Straight between the layers, and level outside them. */
function interpolated(
  from: readonly SheetLayer[],
  valuesOf: (layer: SheetLayer) => Float64Array,
  depth: number,
): Float64Array {
  const shares = from.map((layer) =>
    interpolate(
      from.map((other) => [other.depth, Number(other === layer)]),
      depth,
    ),
  );
  return valuesOf(from[0]).map((_, k) => from.reduce((sum, layer, n) => sum + shares[n] * valuesOf(layer)[k], 0));
}

/**
 * The same section at other depths. Values are interpolated, and then shifted and tilted to keep their mean and first
 * moment, so that the sheet's forces and bending moments stay in equilibrium.
 */
export function resampled(from: readonly SheetLayer[], to: readonly GaussPoint[]): readonly SheetLayer[] {
  if (from.length === to.length && from.every(({ depth }, n) => Math.abs(depth - to[n].depth) < 1e-9)) return from;
  const inertia = to.reduce((sum, { depth, weight }) => sum + weight * depth ** 2, 0);
  const [plasticStrains, stresses] = (['plasticStrain', 'stress'] as const).map((field) => {
    const values = to.map(({ depth }) => interpolated(from, (layer) => layer[field], depth));
    const lostMoment = (power: number, k: number): number =>
      from.reduce((sum, layer) => sum + layer.weight * layer.depth ** power * layer[field][k], 0) -
      to.reduce((sum, { depth, weight }, n) => sum + weight * depth ** power * values[n][k], 0);
    const [shifts, tilts] = [0, 1].map((power) => values[0].map((_, k) => lostMoment(power, k)));
    const arms = to.map(({ depth }) => (to.length > 1 ? depth / inertia : 0));
    return values.map((layer, n) => layer.map((value, k) => value + shifts[k] + arms[n] * tilts[k]));
  });
  return to.map((point, n) => ({
    ...point,
    plasticStrain: plasticStrains[n].map((strain) => Math.max(strain, 0)),
    stress: stresses[n],
  }));
}
