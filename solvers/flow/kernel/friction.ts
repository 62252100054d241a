// Coulomb friction of `coefficient * pressure * φ(speed / limit)`, where limit = pressure / penalty.
import { lane, splat } from '../../backend/kernel/lanes';
import { exp2 } from '../../backend/kernel/power';
import { Point, Symmetric, pointAt } from './algebra';
import { Step, Tangent } from './step';

@unmanaged
export class Friction {
  coefficient: f64;
  penalty: f64;
  /** φ is tanh, and not a ramp. */
  smooth: bool;
}

/** The last linearisation of `φ slip / speed`, for the primal-dual iteration that material.ts also uses. */
@unmanaged
export class Slip {
  slipX: f64;
  slipY: f64;
  slipZ: f64;
  /** An estimate of the direction of sliding, no longer than 1. */
  dualX: f64;
  dualY: f64;
  dualZ: f64;
  /** φ / speed, and (φ / speed - φ') / speed. */
  secant: f64;
  softening: f64;

  get dual(): Point {
    return pointAt(this, offsetof<Slip>('dualX'));
  }

  forget(): void {
    this.secant = 0;
    this.softening = 0;
    this.dual.assign(0, 0, 0);
  }
}

/** tanh(x) / x */
function tanhRatio(x: f64): f64 {
  if (x < 1e-3) return 1 - (x * x) / 3;
  const decay = lane(exp2(splat(-2 * Math.LOG2E * x)), 0);
  return (1 - decay) / ((1 + decay) * x);
}

function advanceDual(state: Slip, slip: Point, developed: f64): void {
  const old = pointAt(state, 0);
  const predicted = slip * state.secant - state.dual * (state.softening * old.dot(slip - old));
  state.dual.set(predicted * (1 / Math.max(Math.sqrt(predicted.dot(predicted)), developed)));
}

/** Adds to `force`, and to `stiffness` if the step asks for a tangent. */
export function addFriction(
  friction: Friction,
  state: Slip,
  step: Step,
  velocity: Point,
  normal: Point,
  pressure: f64,
  force: Point,
  stiffness: Symmetric<f64>,
): void {
  const slip = velocity - normal * normal.dot(velocity);
  const perLimit = friction.penalty / pressure;
  const ratio = Math.max(Math.sqrt(slip.dot(slip)) * perLimit, 1e-30);
  const secant = perLimit * (friction.smooth ? tanhRatio(ratio) : 1 / Math.max(ratio, 1));
  const grip = friction.coefficient * pressure;
  force.add(slip, -grip * secant);
  if (step.tangent === Tangent.None) return;

  const speed = ratio / perLimit;
  const developed = secant * speed;
  const slope = friction.smooth ? perLimit * (1 - developed * developed) : ratio < 1 ? perLimit : 0;
  if (step.tangent === Tangent.Advance) advanceDual(state, slip, developed);
  if (step.tangent === Tangent.Secant) state.forget();
  pointAt(state, 0).set(slip);
  state.secant = secant;
  state.softening = Math.max(secant - slope, 0) / speed;
  const viscosity = grip * secant;
  const dual = state.dual - normal * normal.dot(state.dual);
  stiffness.assign(viscosity, viscosity, viscosity, 0, 0, 0);
  stiffness.addDyads(normal * (-0.5 * viscosity), normal);
  stiffness.addDyads(dual * (-0.5 * grip * state.softening), slip);
}
