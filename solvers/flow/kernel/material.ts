// The rigid-viscoplastic Huber-Mises material in plane stress. Shear rates are engineering ones.
import { Real, abs, any, lane, max, splat, sqrt, withLane } from '../../backend/kernel/lanes';
import { exp2, power } from '../../backend/kernel/power';
import { Symmetric, Vec, triple, vecAt } from './algebra';
import { Step, Tangent } from './step';

/**
 * Yield stress = base + modulus (prestrain + strain)^exponent + saturation (1 - exp(-decay strain)), or a table.
 * Flow stress = yield stress + (perzyna yield stress + onate) (rate / fluidity)^rateExponent.
 */
@unmanaged
export class Material {
  base: f64;
  modulus: f64;
  prestrain: f64;
  exponent: f64;
  saturation: f64;
  decay: f64;
  /** Pairs of strain and stress. */
  table: usize;
  tableLength: i32;
  perzyna: f64;
  onate: f64;
  fluidity: f64;
  rateExponent: f64;
  minRate: f64;
}

@unmanaged
export class MaterialPoint {
  /** The equivalent strain and its rate at the end of the last step, and that rate as last evaluated. */
  strain: Real;
  pastRate: Real;
  rate: Real;
  /** The strain rate at which the tangent was last made. */
  linearisedX: Real;
  linearisedY: Real;
  linearisedZ: Real;
  /** The dual variable: an estimate of the stress, as a share of the flow stress. */
  dualX: Real;
  dualY: Real;
  dualZ: Real;
  /** As last evaluated. */
  stressX: Real;
  stressY: Real;
  stressZ: Real;
  /** The last power that the hardening law took, and the reciprocal of its base. */
  raised: Real;
  perBase: Real;

  strainAfter(step: Step, rate: Real): Real {
    const weight = step.implicitness;
    return this.strain + splat(step.duration) * (splat(weight) * rate + splat(1 - weight) * this.pastRate);
  }
}

@unmanaged
class Graded {
  value: Real;
  slope: Real;
}

const hardening = changetype<Graded>(memory.data(offsetof<Graded>(), 16));
const flow = changetype<Graded>(memory.data(offsetof<Graded>(), 16));
/** The answers of `respond`. */
export const stress = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
/** The stress that the dual variable stands for. */
export const dualStress = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
export const tangent = changetype<Symmetric<Real>>(memory.data(offsetof<Symmetric<Real>>(), 16));

function lookUpHardening(material: Material, strains: Real, k: i32): void {
  const strain = lane(strains, k);
  let low = material.table;
  for (let span = material.tableLength - 1; span > 1; span -= span >> 1) {
    if (load<f64>(low + 16 * (span >> 1)) < strain) low += 16 * (span >> 1);
  }
  const within = Math.min(Math.max(strain, load<f64>(low)), load<f64>(low, 16));
  const slope = (load<f64>(low, 24) - load<f64>(low, 8)) / (load<f64>(low, 16) - load<f64>(low));
  hardening.value = withLane(hardening.value, k, load<f64>(low, 8) + slope * (within - load<f64>(low)));
  hardening.slope = withLane(hardening.slope, k, within === strain ? slope : 0);
}

/** Most evaluations barely move the base, and four terms of the binomial series then give the power to 1e-13. */
function raise(point: MaterialPoint, base: Real, exponent: f64): Real {
  let x = base * point.perBase - splat(1);
  if (any(abs(x) > splat(1e-3))) {
    point.raised = power(base, splat(exponent));
    point.perBase = splat(1) / base;
    x = splat(0);
  }
  const rest = splat(0.5 * (exponent - 1)) * (splat(1) + x * splat((exponent - 2) * (1.0 / 3)));
  return point.raised * (splat(1) + splat(exponent) * x * (splat(1) + x * rest));
}

function findHardening(material: Material, point: MaterialPoint, strain: Real): void {
  if (material.tableLength > 0) {
    lookUpHardening(material, strain, 0);
    lookUpHardening(material, strain, 1);
  } else if (material.decay > 0) {
    const remaining = splat(material.saturation) * exp2(splat(-material.decay * Math.LOG2E) * strain);
    hardening.value = splat(material.base + material.saturation) - remaining;
    hardening.slope = splat(material.decay) * remaining;
  } else {
    const total = splat(material.prestrain) + strain;
    const gain = splat(material.modulus) * raise(point, total, material.exponent);
    hardening.value = splat(material.base) + gain;
    hardening.slope = (splat(material.exponent) * gain) / total;
  }
}

/** The slope is by the rate, and includes the hardening that the rate brings within the step. */
function findFlowStress(material: Material, point: MaterialPoint, step: Step, rate: Real, perRate: Real): void {
  findHardening(material, point, point.strainAfter(step, rate));
  const ratio = rate * splat(1 / material.fluidity);
  const overstress = material.rateExponent === 1 ? ratio : power(ratio, splat(material.rateExponent));
  const viscous = (splat(material.perzyna) * hardening.value + splat(material.onate)) * overstress;
  const growth = hardening.slope * splat(step.implicitness * step.duration);
  flow.value = hardening.value + viscous;
  flow.slope =
    growth * (splat(1) + splat(material.perzyna) * overstress) + splat(material.rateExponent) * viscous * perRate;
}

/** The metric of strain rates: `rate . weigh(rate)` is the square of the equivalent rate. */
function weigh(rate: Vec): Vec {
  const mean = (rate.x + rate.y) * splat(2.0 / 3);
  return triple<Real>(mean + rate.x * splat(2.0 / 3), mean + rate.y * splat(2.0 / 3), rate.z * splat(1.0 / 3));
}

/** By how much the smooth low-rate law exceeds a linear one, where `share` is the squared rate over the least. */
function lowRateFactor(share: Real): Real {
  return splat(1.5) - splat(0.5) * share;
}

/** Chan, Golub and Mulet's update: the stress that the last linearisation predicts, scaled back to the flow stress. */
function advanceDual(material: Material, point: MaterialPoint, rate: Vec, weighted: Vec, share: Real): void {
  const dual = vecAt(point, offsetof<MaterialPoint>('dualX'));
  const old = vecAt(point, offsetof<MaterialPoint>('linearisedX'));
  const oldWeighted = weigh(old);
  const oldSquare = old.dot(oldWeighted);
  const perSquare = splat(1) / max(oldSquare, splat(material.minRate * material.minRate));
  const secant = lowRateFactor(oldSquare * perSquare) * sqrt(perSquare);
  const t = weighted * secant - dual * (oldWeighted.dot(rate - old) * perSquare);
  const size = sqrt(t.x * t.x + t.y * t.y - t.x * t.y + splat(3) * t.z * t.z);
  dual.set(t * (splat(1) / max(size, lowRateFactor(share))));
}

/** Sets `stress`, and `tangent` and `dualStress` if the step asks for a tangent. */
export function respond(material: Material, point: MaterialPoint, step: Step, rate: Vec): void {
  const weighted = weigh(rate);
  const square = rate.dot(weighted);
  point.rate = sqrt(square);
  const flowRate = max(point.rate, splat(material.minRate));
  const perRate = splat(1) / flowRate;
  findFlowStress(material, point, step, flowRate, perRate);
  const share = square * perRate * perRate;
  const secant = flow.value * perRate;
  // Three times the viscosity. Below the least rate it is a parabola that joins on with the same slope.
  const modulus = secant + (secant - flow.slope) * splat(0.5) * (splat(1) - share);
  stress.set(weighted * modulus);
  vecAt(point, offsetof<MaterialPoint>('stressX')).set(stress);
  if (step.tangent === Tangent.None) return;

  const dual = vecAt(point, offsetof<MaterialPoint>('dualX'));
  const zero = splat(0);
  const direction = weighted * perRate;
  if (step.tangent === Tangent.Advance) advanceDual(material, point, rate, weighted, share);
  if (step.tangent === Tangent.Secant) dual.assign(zero, zero, zero);
  vecAt(point, offsetof<MaterialPoint>('linearisedX')).set(rate);
  dualStress.set(step.tangent === Tangent.Secant ? stress : dual * (flow.value * lowRateFactor(share)));
  const viscosity = modulus * splat(1.0 / 3);
  tangent.assign(splat(4) * viscosity, splat(4) * viscosity, viscosity, splat(2) * viscosity, zero, zero);
  tangent.addDyads(
    direction * max(flow.slope, splat(step.leastSlope) * secant) - dual * secant,
    direction * splat(0.5),
  );
}
