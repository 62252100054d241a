// The rigid-viscoplastic material in plane stress, with engineering shear rates. For a strain rate d with the equivalent
// rate r and the weighted rate w of potential.ts, the stress is w flow / r, where
//
//   flow = yield(strain) + (perzyna yield(strain) + onate) (r / fluidity)^rateExponent
//
// Below `minRate` a smooth law takes over. The tangent is primal-dual (Chan, Golub and Mulet, 1999): the stress's
// direction is an unknown of its own, which lets Newton's method cross the kink between rigid and flowing metal.
import { Real, any, lane, max, splat, sqrt } from '../../backend/kernel/lanes';
import { power } from '../../backend/kernel/power';
import { at } from '../../backend/kernel/structs';
import { Symmetric, Vec, vecAt } from './algebra';
import { Potential, invert } from './potential';
import { Step, Tangent } from './step';

/** A piece of the hardening curve, as ../../materials/hardening.ts gives it. */
@unmanaged
export class Cubic {
  start: f64;
  end: f64;
  c0: f64;
  c1: f64;
  c2: f64;
  c3: f64;
}

@unmanaged
export class Material {
  potential: Potential;
  pieces: Cubic;
  pieceCount: i32;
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
  /** The flow stress over that rate. */
  modulus: Real;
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
  /** The `Cubic` that was last used. */
  start: Real;
  end: Real;
  c0: Real;
  c1: Real;
  c2: Real;
  c3: Real;

  strainAfter(step: Step, rate: Real): Real {
    const weight = step.implicitness;
    return this.strain + splat(step.duration) * (splat(weight) * rate + splat(1 - weight) * this.pastRate);
  }
}

@unmanaged
class Graded {
  constructor(
    readonly value: Real,
    readonly slope: Real,
  ) {}
}

/** What `respond` finds for a tangent. The first is the stress that the dual variable stands for. */
export const dualStress = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
export const tangent = changetype<Symmetric<Real>>(memory.data(offsetof<Symmetric<Real>>(), 16));

/** A bisection of both lanes at once, without branches, which no processor could predict. */
function lookUpPieces(material: Material, point: MaterialPoint, strain: Real): void {
  let first = 0;
  let second = 0;
  for (let span = material.pieceCount; span > 1; span -= span >> 1) {
    const half = span >> 1;
    first += half & -i32(at(material.pieces, first + half).start <= lane(strain, 0));
    second += half & -i32(at(material.pieces, second + half).start <= lane(strain, 1));
  }
  const a = at(material.pieces, first);
  const b = at(material.pieces, second);
  point.start = f64x2(a.start, b.start);
  point.end = f64x2(a.end, b.end);
  point.c0 = f64x2(a.c0, b.c0);
  point.c1 = f64x2(a.c1, b.c1);
  point.c2 = f64x2(a.c2, b.c2);
  point.c3 = f64x2(a.c3, b.c3);
}

function findHardening(material: Material, point: MaterialPoint, strain: Real): Graded {
  if (any((strain < point.start) | (strain >= point.end))) lookUpPieces(material, point, strain);
  const x = strain - point.start;
  return new Graded(
    point.c0 + x * (point.c1 + x * (point.c2 + x * point.c3)),
    point.c1 + x * (splat(2) * point.c2 + splat(3) * x * point.c3),
  );
}

/** The slope is by the rate, and includes the hardening that the rate brings within the step. */
function findFlowStress(material: Material, point: MaterialPoint, step: Step, rate: Real, perRate: Real): Graded {
  const hardening = findHardening(material, point, point.strainAfter(step, rate));
  const ratio = rate * splat(1 / material.fluidity);
  const overstress = material.rateExponent === 1 ? ratio : power(ratio, splat(material.rateExponent));
  const viscous = (splat(material.perzyna) * hardening.value + splat(material.onate)) * overstress;
  const growth = hardening.slope * splat(step.implicitness * step.duration);
  return new Graded(
    hardening.value + viscous,
    growth * (splat(1) + splat(material.perzyna) * overstress) + splat(material.rateExponent) * viscous * perRate,
  );
}

/** By how much the smooth low-rate law exceeds a linear one, where `share` is the squared rate over the least. */
function lowRateFactor(share: Real): Real {
  return splat(1.5) - splat(0.5) * share;
}

/** The stress that the last linearisation predicts, scaled back to the flow stress. */
function advanceDual(material: Material, point: MaterialPoint, rate: Vec, weighted: Vec, share: Real): void {
  const dual = vecAt(point, offsetof<MaterialPoint>('dualX'));
  const old = vecAt(point, offsetof<MaterialPoint>('linearisedX'));
  const oldWeighted = material.potential.rateMetric * old;
  const oldSquare = old.dot(oldWeighted);
  const perSquare = splat(1) / max(oldSquare, splat(material.minRate * material.minRate));
  const secant = lowRateFactor(oldSquare * perSquare) * sqrt(perSquare);
  const t = weighted * secant - dual * (oldWeighted.dot(rate - old) * perSquare);
  const size = sqrt(t.dot(material.potential.stressMetric * t));
  dual.set(t * (splat(1) / max(size, lowRateFactor(share))));
}

/** Returns the stress, and sets `tangent` and `dualStress` if the step asks for a tangent. */
export function respond(material: Material, point: MaterialPoint, step: Step, rate: Vec): Vec {
  const last = vecAt(point, offsetof<MaterialPoint>('stressX'));
  const weighted = invert(material.potential, rate, last);
  const square = rate.dot(weighted);
  point.rate = sqrt(square);
  const flowRate = max(point.rate, splat(material.minRate));
  const perRate = splat(1) / flowRate;
  const flow = findFlowStress(material, point, step, flowRate, perRate);
  const share = square * perRate * perRate;
  const secant = flow.value * perRate;
  // Three times the viscosity. Below the least rate it is a parabola that joins on with the same slope.
  const modulus = secant + (secant - flow.slope) * splat(0.5) * (splat(1) - share);
  const stress = weighted * modulus;
  last.set(stress);
  point.modulus = modulus;
  if (step.tangent === Tangent.None) return stress;

  const dual = vecAt(point, offsetof<MaterialPoint>('dualX'));
  const zero = splat(0);
  const direction = weighted * perRate;
  if (step.tangent === Tangent.Advance) advanceDual(material, point, rate, weighted, share);
  if (step.tangent === Tangent.Secant) dual.assign(zero, zero, zero);
  vecAt(point, offsetof<MaterialPoint>('linearisedX')).set(rate);
  if (step.tangent === Tangent.Secant) dualStress.set(stress);
  else dualStress.set(dual * (flow.value * lowRateFactor(share)));
  tangent.assign(zero, zero, zero, zero, zero, zero);
  tangent.add(material.potential.rateMetric, modulus);
  tangent.addDyads(
    direction * max(flow.slope, splat(step.leastSlope) * secant) - dual * secant,
    direction * splat(0.5),
  );
  return stress;
}
