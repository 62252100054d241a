// The elements' forces. Rates are measured in the middle of the step, which makes them exact for any rigid turn and
// second-order accurate for stretching. Equilibrium holds at its end.
import { Indices, Real, lane, splat } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { Vec, pointAt, vecAt, triple } from './algebra';
import { Element, POINTS, Part } from './element';
import { addStretching, integrateSection, rates, resultants } from './section';
import {
  axes,
  bubbles,
  differenceOfOthers,
  edgeX,
  edgeY,
  findBubbles,
  findFrame,
  gradientX,
  gradientY,
  sumOfOthers,
  symmetricGradient,
} from './shape';
import { NODE_BYTES, ROTATION, Step, Tangent } from './step';
import { addStiffness } from './stiffness';

const starts = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));
const moves = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));
const corners = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));
/** For each of the six unknowns along the element's axes, its values at the three corners. */
const motions = changetype<Vec>(memory.data(6 * offsetof<Vec>(), 16));
/** The corners' drilling moments, and the transverse shear that resists tilting. */
const drilling = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
const tilting = changetype<Vec>(memory.data(offsetof<Vec>(), 16));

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
  if (part.bends) findBubbles();
  return thickness;
}

function gatherMotions(array: usize, element: Element, into: Vec): void {
  for (let corner = 0; corner < 3; corner++) gather(array, element, corner, at(corners, corner));
  for (let k = 0; k < 3; k++) {
    const axis = at(axes, k);
    at(into, k).assign(axis.dot(corners), axis.dot(at(corners, 1)), axis.dot(at(corners, 2)));
  }
}

function findRates(part: Part, element: Element, step: Step): void {
  gatherMotions(step.flowVelocities, element, motions);
  gatherMotions(step.flowVelocities + ROTATION, element, at(motions, 3));
  rates.set(symmetricGradient(motions, at(motions, 1)));
  const slopeX = at(motions, 4);
  const slopeY = at(motions, 3) * splat(-1);
  const linear = symmetricGradient(slopeX, slopeY);
  const alongEdges = sumOfOthers(slopeX).scaledBy(edgeX) + sumOfOthers(slopeY).scaledBy(edgeY);
  const gaps = differenceOfOthers(at(motions, 2)) + alongEdges * splat(0.5);
  for (let place = 0; part.bends && place < 3; place++) {
    const bubble = at(bubbles, 3 * place);
    at(rates, place + 1).set(linear + bubble * gaps.x + at(bubble, 1) * gaps.y + at(bubble, 2) * gaps.z);
  }
}

/** The strain rate that the correction brings in second order, by moving the corners along tangents and not along arcs. */
function stretchingByTurn(element: Element, step: Step): Vec {
  gatherMotions(step.correction, element, motions);
  const turn = turnInPlane();
  const tiltX = gradientX.dot(at(motions, 2));
  const tiltY = gradientY.dot(at(motions, 2));
  const squares = triple<Real>(tiltX * tiltX + turn * turn, tiltY * tiltY + turn * turn, splat(2) * tiltX * tiltY);
  return squares * splat((1.5 - step.implicitness) * step.duration * step.extrapolation);
}

function turnInPlane(): Real {
  return splat(0.5) * (gradientX.dot(at(motions, 1)) - gradientY.dot(motions));
}

function findStabilisation(part: Part, element: Element): void {
  const turn = turnInPlane();
  drilling.set((at(motions, 5) - triple<Real>(turn, turn, turn)) * (element.volume * splat(part.drillViscosity)));
  const lifts = at(motions, 2) * (element.volume * splat(part.tiltViscosity));
  tilting.assign(gradientX.dot(lifts), gradientY.dot(lifts), splat(0));
}

/** The transpose of `findRates` and `findStabilisation`, and the pressure. */
function addForces(part: Part, element: Element, step: Step): void {
  const area = element.volume / element.thickness;
  const push = area * splat(part.pressure / 3);
  const twist = splat(0.5) * (drilling.x + drilling.y + drilling.z);
  const moment = at(resultants, 1) + at(resultants, 2) + at(resultants, 3);
  const onGaps = triple<Real>(splat(0), splat(0), splat(0));
  for (let place = 0; part.bends && place < 3; place++) {
    const bubble = at(bubbles, 3 * place);
    const own = at(resultants, place + 1);
    onGaps.set(onGaps + triple<Real>(bubble.dot(own), at(bubble, 1).dot(own), at(bubble, 2).dot(own)));
  }
  const alongX = gradientX * resultants.x + gradientY * (resultants.z + twist);
  const alongY = gradientY * resultants.y + gradientX * (resultants.z - twist);
  const across = gradientX * tilting.x + gradientY * tilting.y - differenceOfOthers(onGaps);
  const onSlopeX = gradientX * moment.x + gradientY * moment.z + sumOfOthers(onGaps.scaledBy(edgeX)) * splat(0.5);
  const onSlopeY = gradientY * moment.y + gradientX * moment.z + sumOfOthers(onGaps.scaledBy(edgeY)) * splat(0.5);
  for (let corner = 0; corner < 3; corner++) {
    scatter(step.forces, element, corner, -alongX.part(corner), -alongY.part(corner), push - across.part(corner));
    scatter(
      step.forces + ROTATION,
      element,
      corner,
      onSlopeY.part(corner),
      -onSlopeX.part(corner),
      -drilling.part(corner),
    );
  }
  vecAt(element, offsetof<Element>('forceXX')).set(resultants * (splat(1) / area));
  vecAt(element, offsetof<Element>('momentXX')).set(moment * (splat(1) / area));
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
    if (step.correction) addStretching(stretchingByTurn(element, step));
    addForces(part, element, step);
    if (step.tangent !== Tangent.None && !step.correction) addStiffness(part, element, step);
  }
}
