// A yield criterion as a rigid-plastic sheet needs it: the stress that a strain rate d asks for. The equivalent rate r is
// the dual of the equivalent stress q (Hill, J. Mech. Phys. Solids 35, 1987): the gradient w of r^2 / 2 is the stress at
// which the direction of flow m(w) is d. Then r^2 = d . w, and w / r lies on the unit yield surface. Newton's method
// finds w from `m` alone, so a criterion needs nothing more to serve Flow.
import { Real, any, choose, max, min, splat, sqrt } from '../../backend/kernel/lanes';
import { Criterion, isQuadratic, withCriterion } from '../../materials/kernel/criteria';
import { Symmetric, Vec, triple } from './algebra';

/** As shares of w: the step of the differences, the last correction, and the longest. */
const DIFFERENCE: f64 = 1e-6;
const TOLERANCE: f64 = 1e-7;
const LONGEST: f64 = 0.25;
const MAX_ITERATIONS: i32 = 100;

/** The direction of d, and the last w that came closer to it. */
const target = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
const accepted = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
/** The iterate. */
const weighted = changetype<Vec>(memory.data(offsetof<Vec>(), 16));

function flowAt<Own>(criterion: Own, s: Vec): Vec {
  const x = criterion.flowX(s.x, s.y, s.z);
  return triple<Real>(x, criterion.flowY(s.x, s.y), criterion.flowXY(s.z));
}

function either(mask: v128, a: Vec, b: Vec): Vec {
  return triple<Real>(choose(mask, a.x, b.x), choose(mask, a.y, b.y), choose(mask, a.z, b.z));
}

type Metric = Symmetric<Real>;

@unmanaged
export class Potential {
  criterion: Criterion;
  /** Its second derivatives are the same at every stress, so they are found once. */
  isQuadratic: bool;
  /** The second derivatives of q^2 / 2 and of r^2 / 2, at the last w. Each is the other's inverse. */
  stressMetric: Metric;
  rateMetric: Metric;

  use<Own>(criterion: Own): void {
    if (this.isQuadratic) findMetrics(this, criterion, triple<Real>(splat(0), splat(0), splat(0)), splat(1));
    else iterate(this, criterion);
  }
}

/** By forward differences from w. */
function findMetrics<Own>(potential: Potential, criterion: Own, w: Vec, step: Real): void {
  const zero = splat(0);
  const m = flowAt(criterion, w);
  const x = flowAt(criterion, w + triple<Real>(step, zero, zero)) - m;
  const y = flowAt(criterion, w + triple<Real>(zero, step, zero)) - m;
  const z = flowAt(criterion, w + triple<Real>(zero, zero, step)) - m;
  const half = splat(0.5) / step;
  const H = potential.stressMetric;
  H.assign(x.x / step, y.y / step, z.z / step, half * (x.y + y.x), half * (y.z + z.y), half * (x.z + z.x));
  potential.rateMetric.setInverse(H);
}

/** Of all w scaled to q^2 = d . w, the answer has the largest d . w. A step that lowers it is halved. */
function iterate<Own>(potential: Potential, criterion: Own): void {
  let highest = splat(0);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const m = flowAt(criterion, weighted);
    const scale = max(target.dot(weighted), splat(0)) / m.dot(weighted);
    const value = scale * target.dot(weighted);
    const fell = value < highest * splat(1 - 1e-12);
    if (any(fell)) {
      weighted.set(either(fell, (weighted + accepted) * splat(0.5), weighted));
      continue;
    }
    highest = value;
    accepted.set(weighted * scale);
    const size = sqrt(accepted.dot(accepted));
    findMetrics(potential, criterion, accepted, splat(DIFFERENCE) * size);
    const step = potential.rateMetric * (target - m * scale);
    const share = sqrt(step.dot(step)) / size;
    weighted.set(accepted + step * min(splat(LONGEST) / share, splat(1)));
    if (!any(share > splat(TOLERANCE))) return;
  }
}

export function preparePotential(potential: Potential): void {
  potential.isQuadratic = isQuadratic(potential.criterion);
  if (potential.isQuadratic) withCriterion(potential.criterion, potential);
}

/** Returns w, and sets the potential's metrics. `guess` is a stress that may be near in direction, or zero. */
export function invert(potential: Potential, rate: Vec, guess: Vec): Vec {
  const answer = potential.rateMetric * rate;
  if (potential.isQuadratic) return answer;
  const size = sqrt(rate.dot(rate));
  target.set(either(size > splat(0), rate * (splat(1) / size), triple<Real>(splat(1), splat(0), splat(0))));
  const length = sqrt(guess.dot(guess));
  weighted.set(either(guess.dot(target) > splat(0.1) * length, guess * (splat(1) / length), target));
  withCriterion(potential.criterion, potential);
  answer.set(weighted * size);
  return answer;
}
