import { yieldStress, type Hardening, type Material } from '../model/material.js';
import { elementField } from '../model/model.js';
import { interpolate, type Polyline } from '../model/polyline.js';
import type { SheetShape } from '../model/sheet-state.js';
import { principalStrains } from './fields.js';

export const MILLIMETRES_IN = { mm: 1, cm: 10, m: 1000, in: 25.4 } as const;

/** Which forming limit curve to use. A measured one lists minor and major true strain, by rising minor strain. */
export type FormingLimit =
  | { type: 'hill-swift' }
  | { type: 'keeler-brazier'; lengthUnit: keyof typeof MILLIMETRES_IN }
  | { type: 'measured'; points: Polyline };

export interface FormingLimitCurve {
  /** Says which curve this is, for the user. */
  description: string;
  /** The major true strain at which the sheet necks. */
  majorAt(minor: number): number;
}

const ownLimit = ({ formingLimit: points }: Material): FormingLimit =>
  points ? { type: 'measured', points } : { type: 'hill-swift' };

export function formingLimitCurve(material: Material, limit = ownLimit(material)): FormingLimitCurve {
  if (limit.type === 'measured') {
    return { description: 'measured curve', majorAt: (minor) => interpolate(limit.points, minor) };
  }
  const n = hardeningExponent(material.hardening);
  const exponent = `${material.hardening.type === 'power-2' ? '' : 'equivalent '}n = ${Number(n.toPrecision(4))}`;
  if (limit.type === 'hill-swift') {
    return { description: `Hill-Swift estimate, ${exponent}`, majorAt: (minor) => hillSwift(n, minor) };
  }
  const thickness = material.thickness * MILLIMETRES_IN[limit.lengthUnit];
  return {
    description: `Keeler-Brazier estimate for steel, ${exponent}, ${Number(thickness.toPrecision(4))} mm thick`,
    majorAt: (minor) => keelerBrazier(n, thickness, minor),
  };
}

/** For each element, how far its major true strain is below the curve. Negative is a split. */
export function marginField(frame: SheetShape, limit?: FormingLimit): Float64Array {
  const { major, minor } = principalStrains(frame);
  return elementField(frame.sheet, ({ material }) => {
    const curve = formingLimitCurve(material, limit);
    return (element) => curve.majorAt(minor[element]) - major[element];
  });
}

/** A power law's exponent. For another law, the strain at a tensile test's peak load, which is what n is to a power law. */
export function hardeningExponent(law: Hardening): number {
  if (law.type === 'power-2') return law.exponent;
  const load = (strain: number): number => yieldStress(law, strain) * Math.exp(-strain);
  const spacing = 0.005;
  let peak = 0;
  for (let strain = spacing; strain < 1; strain += spacing) if (load(strain) > load(peak)) peak = strain;
  let [low, high] = [Math.max(0, peak - spacing), peak + spacing];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (load(middle + 1e-5) > load(Math.max(0, middle - 1e-5))) low = middle;
    else high = middle;
  }
  return low;
}

function hillSwift(n: number, minor: number): number {
  if (minor <= 0) return n - minor;
  if (minor >= n) return n;
  // Swift's curve is given by the strain ratio. Each pass at least halves the error in it.
  let major = n;
  for (let change = Infinity; change > 1e-14;) {
    const b = minor / major;
    const next = (2 * n * (1 + b + b * b)) / ((1 + b) * (2 - b + 2 * b * b));
    change = Math.abs(next - major) / n;
    major = next;
  }
  return major;
}

function keelerBrazier(n: number, millimetres: number, minor: number): number {
  const planeStrain = ((0.233 + 0.1413 * Math.min(millimetres, 3)) * Math.min(n, 0.21)) / 0.21;
  return minor <= 0 ? Math.log1p(planeStrain) - minor : Math.log1p(planeStrain + 0.6 * Math.expm1(minor));
}
