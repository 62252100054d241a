// The elements' forces. Rates are measured in the middle of the step, which makes them exact for any rigid turn and
// second-order accurate for stretching. Equilibrium holds at its end.
//
// A corner's slope is (spin y, -spin x) plus the element's own tilt, and an edge has the sum s of its ends' slopes. With
// the gradient g of the opposite corner, the edge folds by g . s, which makes the curvature, and shears by g x s.
import { Real, splat } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { Vec, triple, uniform, vecAt } from './algebra';
import { Element, Part } from './element';
import { addStretching, integrateSection, section } from './section';
import { Shape, gather, gatherEdge, nodeOffset, scatter, shapeOf, sumOfOthers } from './shape';
import { ROTATION, Step, Tangent } from './step';
import { addStiffness } from './stiffness';

/** What resists each corner's drilling, the rate of each edge's shear, and what resists the element's tilting. */
const drilling = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
const shearRates = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
const tilting = changetype<Vec>(memory.data(offsetof<Vec>(), 16));

function shapeAt(element: Element, step: Step, time: f64): Shape {
  const first = gatherEdge(step.positions, element, 1) + gatherEdge(step.velocities, element, 1) * splat(time);
  const second = gatherEdge(step.positions, element, 2) + gatherEdge(step.velocities, element, 2) * splat(time);
  return shapeOf(element, first, second);
}

/** The rates of tilt along the two axes, and of turn in the plane. */
function turnOf(shape: Shape, alongX: Vec, alongY: Vec): Vec {
  const turn = splat(0.5) * (shape.axisY.dot(alongX) - shape.axisX.dot(alongY));
  return triple<Real>(shape.normal.dot(alongX), shape.normal.dot(alongY), turn);
}

function components(axis: Vec, a: Vec, b: Vec, c: Vec): Vec {
  return triple<Real>(axis.dot(a), axis.dot(b), axis.dot(c));
}

function findRates(part: Part, element: Element, step: Step, shape: Shape): void {
  const first = gatherEdge(step.flowVelocities, element, 1);
  const second = gatherEdge(step.flowVelocities, element, 2);
  const alongX = shape.alongX(first, second);
  const alongY = shape.alongY(first, second);
  const shear = shape.axisX.dot(alongY) + shape.axisY.dot(alongX);
  section.stretching.assign(shape.axisX.dot(alongX), shape.axisY.dot(alongY), shear);
  const turn = turnOf(shape, alongX, alongY);
  tilting.set(turn * (element.volume * splat(part.tiltViscosity)));

  const spin0 = gather(step.flowVelocities + ROTATION, element, 0);
  const spin1 = gather(step.flowVelocities + ROTATION, element, 1);
  const spin2 = gather(step.flowVelocities + ROTATION, element, 2);
  const slopesX = sumOfOthers(uniform(turn.x) + components(shape.axisY, spin0, spin1, spin2));
  const slopesY = sumOfOthers(uniform(turn.y) - components(shape.axisX, spin0, spin1, spin2));
  const folds = shape.gradientX.scaledBy(slopesX) + shape.gradientY.scaledBy(slopesY);
  const shears = shape.gradientX.scaledBy(slopesY) - shape.gradientY.scaledBy(slopesX);
  const curving = shape.hinge(0) * folds.x + shape.hinge(1) * folds.y + shape.hinge(2) * folds.z;
  section.bending.set(curving * (splat(part.initialThickness) / shape.area));
  shearRates.set(shears);
  const drills = components(shape.normal, spin0, spin1, spin2) - uniform(turn.z);
  drilling.set(drills * (element.volume * splat(part.drillViscosity)));
}

/** The strain rate that the correction brings in second order, by moving the corners along tangents and not along arcs. */
function stretchingByTurn(element: Element, step: Step, shape: Shape): Vec {
  const first = gatherEdge(step.correction, element, 1);
  const second = gatherEdge(step.correction, element, 2);
  const t = turnOf(shape, shape.alongX(first, second), shape.alongY(first, second));
  const squares = triple<Real>(t.x * t.x + t.z * t.z, t.y * t.y + t.z * t.z, splat(2) * t.x * t.y);
  return squares * splat((1.5 - step.implicitness) * step.duration * step.extrapolation);
}

function addAtCorner(element: Element, step: Step, corner: i32, force: Vec, moment: Vec): void {
  scatter(step.forces + nodeOffset(element, corner, 0), step.forces + nodeOffset(element, corner, 1), force, moment);
}

/** The transpose of `findRates`, and the pressure. */
function addForces(part: Part, element: Element, step: Step, shape: Shape): void {
  const gx = shape.gradientX,
    gy = shape.gradientY;
  const force = section.force;
  const moment = section.moment * element.thickness;
  const perArea = element.thickness / element.volume;
  vecAt(element, offsetof<Element>('forceXX')).set(force * perArea);
  vecAt(element, offsetof<Element>('momentXX')).set(moment * perArea);

  const shearing = shearRates * section.shearViscosity;
  const onFolds = components(moment, shape.hinge(0), shape.hinge(1), shape.hinge(2));
  const onSlopeX = sumOfOthers(gx.scaledBy(onFolds) - gy.scaledBy(shearing));
  const onSlopeY = sumOfOthers(gy.scaledBy(onFolds) + gx.scaledBy(shearing));
  const twist = splat(0.5) * drilling.sum();
  const onX = shape.toGlobal(force.x, force.z - twist, onSlopeX.sum() + tilting.x);
  const onY = shape.toGlobal(force.z + twist, force.y, onSlopeY.sum() + tilting.y);
  const push = shape.normal * (element.volume * shape.area * splat(part.pressure / (3 * part.initialThickness)));
  addAtCorner(element, step, 0, push - onX * gx.x - onY * gy.x, shape.toGlobal(onSlopeY.x, -onSlopeX.x, -drilling.x));
  addAtCorner(element, step, 1, push - onX * gx.y - onY * gy.y, shape.toGlobal(onSlopeY.y, -onSlopeX.y, -drilling.y));
  addAtCorner(element, step, 2, push - onX * gx.z - onY * gy.z, shape.toGlobal(onSlopeY.z, -onSlopeX.z, -drilling.z));
}

/** Adds the part's forces to the step's, and its tangent to the matrix if the step asks for one. */
export function evaluatePart(part: Part, step: Step): void {
  for (let index = 0; index < part.count; index++) {
    const element = at(part.elements, index);
    findRates(part, element, step, shapeAt(element, step, (1.5 - step.implicitness) * step.duration));
    integrateSection(part, element, at(part.points, part.layerCount * index), step);
    const shape = shapeAt(element, step, step.duration);
    element.thickness = splat(part.initialThickness) / shape.area;
    if (step.correction) addStretching(stretchingByTurn(element, step, shape));
    addForces(part, element, step, shape);
    if (step.tangent !== Tangent.None && !step.correction) addStiffness(part, element, step, shape);
  }
}
