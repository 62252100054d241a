// The elements' forces. Rates are measured in the middle of the step, which makes them exact for any rigid turn and
// second-order accurate for stretching. Equilibrium holds at its end.
import { Indices, Real, lane, splat } from '../../wasm/kernel/lanes';
import { addressOf, at } from '../../wasm/kernel/structs';
import { Vec, pointAt, vecAt, triple } from './algebra';
import { Element, POINTS, Part } from './element';
import { integrateSection, rates, resultants } from './section';
import { axes, bending, findBending, findFrame, gradientX, gradientY, stretching } from './shape';
import { NODE_BYTES, ROTATION, Step, Tangent } from './step';
import { addStiffness } from './stiffness';

const starts = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));
const moves = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));
const corners = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));
/** For each corner, its velocity and its spin along the element's axes. */
const motions = changetype<Vec>(memory.data(6 * offsetof<Vec>(), 16));

function nodeAddress(array: usize, element: Element, corner: i32, k: i32): usize {
  return array + NODE_BYTES * load<i32>(addressOf(element) + sizeof<Indices>() * corner + 4 * k);
}

function gather(array: usize, element: Element, corner: i32, into: Vec): void {
  const a = pointAt(nodeAddress(array, element, corner, 0), 0);
  const b = pointAt(nodeAddress(array, element, corner, 1), 0);
  into.assign(f64x2(a.x, b.x), f64x2(a.y, b.y), f64x2(a.z, b.z));
}

/** Adds a vector that is given along the element's axes. */
function scatter(array: usize, element: Element, corner: i32, x: Real, y: Real, z: Real): void {
  const value = axes * x + at(axes, 1) * y + at(axes, 2) * z;
  pointAt(nodeAddress(array, element, corner, 0), 0).add(
    triple<f64>(lane(value.x, 0), lane(value.y, 0), lane(value.z, 0)),
    1,
  );
  pointAt(nodeAddress(array, element, corner, 1), 0).add(
    triple<f64>(lane(value.x, 1), lane(value.y, 1), lane(value.z, 1)),
    1,
  );
}

/** Returns the thickness at that time into the step. */
function placeAt(part: Part, element: Element, time: f64): Real {
  for (let corner = 0; corner < 3; corner++)
    at(corners, corner).set(at(starts, corner) + at(moves, corner) * splat(time));
  const thickness = splat(part.initialThickness) / findFrame(element, corners);
  if (part.bends) findBending();
  return thickness;
}

function findRates(part: Part, element: Element, step: Step): void {
  for (let k = 0; k < 6; k++) {
    const motion = at(motions, k);
    gather(step.flowVelocities + (k & 1) * ROTATION, element, k >> 1, motion);
    motion.assign(motion.dot(axes), motion.dot(at(axes, 1)), motion.dot(at(axes, 2)));
  }
  for (let k = 0; k < 4; k++) at(rates, k).assign(splat(0), splat(0), splat(0));
  for (let corner = 0; corner < 3; corner++) {
    const velocity = at(motions, 2 * corner);
    const spin = at(velocity, 1);
    rates.set(rates + at(stretching, 2 * corner) * velocity.x + at(stretching, 2 * corner + 1) * velocity.y);
    for (let place = 0; part.bends && place < 3; place++) {
      const columns = at(bending, 9 * place + 3 * corner);
      const curving = at(rates, place + 1);
      curving.set(curving + columns * velocity.z + at(columns, 1) * spin.x + at(columns, 2) * spin.y);
    }
  }
}

/** Component `k` of the three corners' velocities (`kind` 0) or spins (1). */
function ofCorners(kind: i32, k: i32): Vec {
  return triple<Real>(at(motions, kind).part(k), at(motions, 2 + kind).part(k), at(motions, 4 + kind).part(k));
}

/** The corners' drilling moments, and the transverse shear that resists tilting. */
const drilling = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
const tilting = changetype<Vec>(memory.data(offsetof<Vec>(), 16));

function findStabilisation(part: Part, element: Element): void {
  const turn = splat(0.5) * (gradientX.dot(ofCorners(0, 1)) - gradientY.dot(ofCorners(0, 0)));
  drilling.set((ofCorners(1, 2) - triple<Real>(turn, turn, turn)) * (element.volume * splat(part.drillViscosity)));
  const lifts = ofCorners(0, 2) * (element.volume * splat(part.tiltViscosity));
  tilting.assign(gradientX.dot(lifts), gradientY.dot(lifts), splat(0));
}

function addForces(part: Part, element: Element, step: Step): void {
  const area = element.volume / element.thickness;
  const push = area * splat(part.pressure / 3);
  const twist = splat(0.5) * (drilling.x + drilling.y + drilling.z);
  for (let corner = 0; corner < 3; corner++) {
    const gx = gradientX.part(corner);
    const gy = gradientY.part(corner);
    // Along the normal, and about the first two axes.
    const bent = triple<Real>(gx * tilting.x + gy * tilting.y - push, splat(0), splat(0));
    for (let place = 0; part.bends && place < 3; place++) {
      const columns = at(bending, 9 * place + 3 * corner);
      const moment = at(resultants, place + 1);
      bent.assign(
        bent.x + columns.dot(moment),
        bent.y + at(columns, 1).dot(moment),
        bent.z + at(columns, 2).dot(moment),
      );
    }
    const alongX = gx * resultants.x + gy * (resultants.z + twist);
    const alongY = gy * resultants.y + gx * (resultants.z - twist);
    scatter(step.forces, element, corner, -alongX, -alongY, -bent.x);
    scatter(step.forces + ROTATION, element, corner, -bent.y, -bent.z, -drilling.part(corner));
  }
  const perArea = splat(1) / area;
  vecAt(element, offsetof<Element>('forceXX')).set(resultants * perArea);
  vecAt(element, offsetof<Element>('momentXX')).set(
    (at(resultants, 1) + at(resultants, 2) + at(resultants, 3)) * perArea,
  );
}

/** Adds the part's forces to the step's, and its tangent to the matrix if the step asks for one. */
export function evaluatePart(part: Part, step: Step): void {
  for (let index = 0; index < part.count; index++) {
    const element = at(part.elements, index);
    for (let corner = 0; corner < 3; corner++) {
      gather(step.positions, element, corner, at(starts, corner));
      gather(step.velocities, element, corner, at(moves, corner));
    }
    const thickness = placeAt(part, element, (1.5 - step.implicitness) * step.duration);
    findRates(part, element, step);
    findStabilisation(part, element);
    element.thickness = placeAt(part, element, step.duration);
    integrateSection(part, element, at(part.points, POINTS * index), step, thickness);
    addForces(part, element, step);
    if (step.tangent !== Tangent.None) addStiffness(part, element, step);
  }
}
