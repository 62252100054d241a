// Integrates the material over an element's volume.
import { Real, greatestOfLanes, max, splat } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { Symmetric, Vec } from './algebra';
import { Element, LAYER_HEIGHT, LAYER_WEIGHT, MIDDLE_WEIGHT, POINTS, Part } from './element';
import { MaterialPoint, dualStress, respond, stress, tangent } from './material';
import { Step, Tangent } from './step';

/** The membrane strain rate, then the curvature rate at each of the three places. */
export const rates = changetype<Vec>(memory.data(4 * offsetof<Vec>(), 16));
/** What does work on each of `rates`. */
export const resultants = changetype<Vec>(memory.data(4 * offsetof<Vec>(), 16));
/** The membrane resultant of the dual stresses, which is free of the stretching that a large correction brings. */
export const tension = changetype<Vec>(memory.data(offsetof<Vec>(), 16));
/** The derivative of each resultant by its own rate. */
export const stiffnesses = changetype<Symmetric<Real>>(memory.data(4 * offsetof<Symmetric<Real>>(), 16));
/** The derivative of the membrane resultant by each curvature rate. */
export const couplings = changetype<Symmetric<Real>>(memory.data(3 * offsetof<Symmetric<Real>>(), 16));

function clear(matrix: Symmetric<Real>): void {
  matrix.assign(splat(0), splat(0), splat(0), splat(0), splat(0), splat(0));
}

/** `thickness` is the one at which the rates hold. The moments are those of the element's thickness at the end. */
export function integrateSection(
  part: Part,
  element: Element,
  points: MaterialPoint,
  step: Step,
  thickness: Real,
): void {
  const linearises = step.tangent !== Tangent.None;
  const middle = element.volume * splat(part.bends ? MIDDLE_WEIGHT : 1);
  respond(part.material, points, step, rates);
  resultants.set(stress * middle);
  if (linearises) {
    for (let k = 0; k < 4; k++) clear(at(stiffnesses, k));
    for (let k = 0; k < 3; k++) clear(at(couplings, k));
    stiffnesses.add(tangent, middle);
    tension.set(dualStress * middle);
  }
  const weight = element.volume * splat(LAYER_WEIGHT);
  for (let k = 1; k < 4; k++) at(resultants, k).assign(splat(0), splat(0), splat(0));
  for (let point = 1; part.bends && point < POINTS; point++) {
    const k = (point + 1) >> 1;
    const height = splat(point & 1 ? LAYER_HEIGHT : -LAYER_HEIGHT);
    const arm = height * element.thickness;
    respond(part.material, at(points, point), step, rates + at(rates, k) * (height * thickness));
    resultants.add(stress, weight);
    at(resultants, k).add(stress, weight * arm);
    if (!linearises) continue;
    stiffnesses.add(tangent, weight);
    tension.add(dualStress, weight);
    at(couplings, k - 1).add(tangent, weight * arm);
    at(stiffnesses, k).add(tangent, weight * arm * arm);
  }
}

/** Adds to the resultants what the tangent gives for this further membrane strain rate. */
export function addStretching(rate: Vec): void {
  resultants.add(stiffnesses * rate, splat(1));
  for (let k = 1; k < 4; k++) at(resultants, k).add(at(couplings, k - 1) * rate, splat(1));
}

function weightOf(part: Part, point: i32): Real {
  return splat(!part.bends ? f64(point === 0) : point === 0 ? MIDDLE_WEIGHT : LAYER_WEIGHT);
}

/** The most that the last evaluation adds to an element's mean strain, or to each unit of it past the first. */
export function findStrainGrowth(part: Part, step: Step): f64 {
  let fastest = splat(0);
  for (let index = 0; index < part.count; index++) {
    let rate = splat(0);
    for (let k = 0; k < POINTS; k++) rate += at(part.points, POINTS * index + k).rate * weightOf(part, k);
    fastest = max(fastest, rate / max(at(part.elements, index).meanStrain, splat(1)));
  }
  return step.duration * greatestOfLanes(fastest);
}

/** Makes the rates of the last evaluation part of the material's history. */
export function commitPart(part: Part, step: Step): void {
  for (let index = 0; index < part.count; index++) {
    const element = at(part.elements, index);
    element.meanStrain = splat(0);
    element.peakStrain = splat(0);
    for (let k = 0; k < POINTS; k++) {
      const point = at(part.points, POINTS * index + k);
      point.strain = point.strainAfter(step, point.rate);
      point.pastRate = point.rate;
      element.meanStrain += point.strain * weightOf(part, k);
      element.peakStrain = max(element.peakStrain, point.strain);
    }
  }
}
