// Integrates the material through an element's thickness. Depths are shares of the thickness.
import { Real, greatestOfLanes, max, splat } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { Symmetric, Vec, uniform } from './algebra';
import { Element, Part } from './element';
import { MaterialPoint, dualStress, respond, tangent } from './material';
import { Step, Tangent } from './step';

const VECTORS: i32 = 5;

@unmanaged
class Section {
  /** Against the edges' shear, over the element's volume. */
  shearViscosity: Real;
  /** The strain rate of the mid-surface, and its change from face to face. */
  get stretching(): Vec {
    return at(changetype<Vec>(addressOf(this) + sizeof<Real>()), 0);
  }
  get bending(): Vec {
    return at(changetype<Vec>(addressOf(this) + sizeof<Real>()), 1);
  }
  /** What does work on each of them, over the element's volume. */
  get force(): Vec {
    return at(changetype<Vec>(addressOf(this) + sizeof<Real>()), 2);
  }
  get moment(): Vec {
    return at(changetype<Vec>(addressOf(this) + sizeof<Real>()), 3);
  }
  /** The force of the dual stresses, which is free of the stretching that a large correction brings. */
  get tension(): Vec {
    return at(changetype<Vec>(addressOf(this) + sizeof<Real>()), 4);
  }
  /** The integral of the material's tangent times this power of the depth. */
  stiffness(power: i32): Symmetric<Real> {
    return at(
      changetype<Symmetric<Real>>(addressOf(at(changetype<Vec>(addressOf(this) + sizeof<Real>()), VECTORS))),
      power,
    );
  }
}

/** Of the element in hand. */
export const section = changetype<Section>(
  memory.data(sizeof<Real>() + VECTORS * offsetof<Vec>() + 3 * offsetof<Symmetric<Real>>(), 16),
);

/**
 * The edges' shear stands for the change of curvature within the element. Without it, a compressed flange would buckle
 * into a zigzag of the elements' size. It is half as stiff as the bending of a fluid with the section's mean modulus.
 */
function shearViscosityOf(part: Part, modulus: Real): Real {
  const most = splat(part.mostShearViscosity);
  const own = splat(0.5) * modulus;
  return (splat((part.initialThickness * part.initialThickness) / 12) * most * own) / (most + own);
}

export function integrateSection(part: Part, element: Element, points: MaterialPoint, step: Step): void {
  const linearises = step.tangent !== Tangent.None;
  const zero = splat(0);
  const force = uniform(zero);
  const moment = uniform(zero);
  let modulus = zero;
  if (linearises) {
    section.tension.set(force);
    for (let power = 0; power < 3; power++) section.stiffness(power).assign(zero, zero, zero, zero, zero, zero);
  }
  for (let k = 0; k < part.layerCount; k++) {
    const depth = splat(at(part.layers, k).depth);
    const weight = element.volume * splat(at(part.layers, k).weight);
    const stress = respond(part.material, at(points, k), step, section.stretching + section.bending * depth);
    force.add(stress, weight);
    moment.add(stress, weight * depth);
    modulus += at(points, k).modulus * splat(at(part.layers, k).weight);
    if (!linearises) continue;
    section.tension.add(dualStress, weight);
    section.stiffness(0).add(tangent, weight);
    section.stiffness(1).add(tangent, weight * depth);
    section.stiffness(2).add(tangent, weight * depth * depth);
  }
  section.shearViscosity = shearViscosityOf(part, modulus) * element.volume;
  section.force.set(force);
  section.moment.set(moment);
}

/** Adds to the force and the moment what the tangent gives for this further stretching. */
export function addStretching(rate: Vec): void {
  section.force.add(section.stiffness(0) * rate, splat(1));
  section.moment.add(section.stiffness(1) * rate, splat(1));
}

/** The most that the last evaluation adds to an element's mean strain, or to each unit of it past the first. */
export function findStrainGrowth(part: Part, step: Step): f64 {
  let fastest = splat(0);
  for (let index = 0; index < part.count; index++) {
    let rate = splat(0);
    for (let k = 0; k < part.layerCount; k++)
      rate += at(part.points, part.layerCount * index + k).rate * splat(at(part.layers, k).weight);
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
    for (let k = 0; k < part.layerCount; k++) {
      const point = at(part.points, part.layerCount * index + k);
      point.strain = point.strainAfter(step, point.rate);
      point.pastRate = point.rate;
      element.meanStrain += point.strain * splat(at(part.layers, k).weight);
      element.peakStrain = max(element.peakStrain, point.strain);
    }
  }
}
