// An element's symmetric tangent: B' D B at the end of the step, and the stiffness that tension gives against tilting.
// For each unknown in turn, it finds what a unit velocity does to the element, and what that does to the corners.
import { Indices, Real, max, splat, sqrt } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { Vec, triple, uniform } from './algebra';
import { Element, Part } from './element';
import { section } from './section';
import { Shape, scatter, sumOfOthers } from './shape';
import { NODE_BYTES, Step } from './step';

const VEC_BYTES: i32 = offsetof<Vec>();
/** The three axes, the two gradients, and the three hinges times the thickness. */
const axes = changetype<Vec>(memory.data(3 * VEC_BYTES, 16));
const gradientX = changetype<Vec>(memory.data(VEC_BYTES, 16));
const gradientY = changetype<Vec>(memory.data(VEC_BYTES, 16));
const hinges = changetype<Vec>(memory.data(3 * VEC_BYTES, 16));
/** The stiffness against tilting: xx, yy and xy. */
const tilting = changetype<Vec>(memory.data(VEC_BYTES, 16));
/** Entry `6 * unknown + 2 * corner` is the force on the corner along the element's axes, and the next is the moment. */
const columns = changetype<Vec>(memory.data(6 * 6 * VEC_BYTES, 16));

/** Compression is left out, so that the matrix stays positive definite. */
function findTilting(part: Part, element: Element, step: Step): void {
  const tension = section.tension;
  const mean = splat(0.5) * (tension.x + tension.y);
  const skew = tension.x - mean;
  const radius = sqrt(skew * skew + tension.z * tension.z + splat(1e-200));
  const major = max(mean + radius, splat(0));
  const minor = max(mean - radius, splat(0));
  const half = splat((0.5 * step.duration) / step.extrapolation);
  const isotropic = half * (major + minor) + element.volume * splat(part.tiltViscosity);
  const share = (half * (major - minor)) / radius;
  tilting.assign(isotropic + share * skew, isotropic - share * skew, share * tension.z);
}

function toGlobal(local: Vec): Vec {
  return axes * local.x + at(axes, 1) * local.y + at(axes, 2) * local.z;
}

function setColumn(
  unknown: i32,
  force: Vec,
  onSlopeX: Vec,
  onSlopeY: Vec,
  onTiltX: Real,
  onTiltY: Real,
  drilling: Vec,
): void {
  const twist = splat(0.5) * drilling.sum();
  const onX = triple<Real>(force.x, force.z - twist, onSlopeX.sum() + onTiltX);
  const onY = triple<Real>(force.z + twist, force.y, onSlopeY.sum() + onTiltY);
  const column = at(columns, 6 * unknown);
  column.set(onX * gradientX.x + onY * gradientY.x);
  at(column, 1).assign(-onSlopeY.x, onSlopeX.x, drilling.x);
  at(column, 2).set(onX * gradientX.y + onY * gradientY.y);
  at(column, 3).assign(-onSlopeY.y, onSlopeX.y, drilling.y);
  at(column, 4).set(onX * gradientX.z + onY * gradientY.z);
  at(column, 5).assign(-onSlopeY.z, onSlopeX.z, drilling.z);
}

function onFoldsOf(moment: Vec): Vec {
  return triple<Real>(hinges.dot(moment), at(hinges, 1).dot(moment), at(hinges, 2).dot(moment));
}

function setStretching(unknown: i32, rate: Vec, drilling: Real): void {
  const onFolds = onFoldsOf(section.stiffness(1) * rate);
  const onSlopeX = sumOfOthers(gradientX.scaledBy(onFolds));
  const onSlopeY = sumOfOthers(gradientY.scaledBy(onFolds));
  setColumn(unknown, section.stiffness(0) * rate, onSlopeX, onSlopeY, splat(0), splat(0), uniform(drilling));
}

function setBending(
  unknown: i32,
  slopesX: Vec,
  slopesY: Vec,
  shearViscosity: Real,
  onTiltX: Real,
  onTiltY: Real,
): void {
  const folds = gradientX.scaledBy(slopesX) + gradientY.scaledBy(slopesY);
  const shearing = (gradientX.scaledBy(slopesY) - gradientY.scaledBy(slopesX)) * shearViscosity;
  const rate = hinges * folds.x + at(hinges, 1) * folds.y + at(hinges, 2) * folds.z;
  const onFolds = onFoldsOf(section.stiffness(2) * rate);
  const onSlopeX = sumOfOthers(gradientX.scaledBy(onFolds) - gradientY.scaledBy(shearing));
  const onSlopeY = sumOfOthers(gradientY.scaledBy(onFolds) + gradientX.scaledBy(shearing));
  setColumn(unknown, section.stiffness(1) * rate, onSlopeX, onSlopeY, onTiltX, onTiltY, uniform(splat(0)));
}

/** For the six unknowns of one corner, along the element's axes. */
function findColumns(part: Part, element: Element, corner: i32): void {
  const zero = splat(0);
  const x = gradientX.part(corner);
  const y = gradientY.part(corner);
  const drill = element.volume * splat(part.drillViscosity);
  const shear = section.shearViscosity;
  const own = triple<Real>(splat(f64(corner === 0)), splat(f64(corner === 1)), splat(f64(corner === 2)));
  const none = uniform(zero);
  setStretching(0, triple<Real>(x, zero, y), splat(0.5) * drill * y);
  setStretching(1, triple<Real>(zero, y, x), splat(-0.5) * drill * x);
  setBending(2, uniform(x + x), uniform(y + y), shear, tilting.x * x + tilting.z * y, tilting.y * y + tilting.z * x);
  setBending(3, none, own - uniform(splat(1)), shear, zero, zero);
  setBending(4, uniform(splat(1)) - own, none, shear, zero, zero);
  setColumn(5, none, none, none, zero, zero, own * drill);
}

/** Turns three columns of the block of `corner`'s rows to global axes, and adds them to both lanes' blocks. */
function addColumns(first: i32, corner: i32, blocks: usize, scale: Real): void {
  const x = at(columns, 6 * first + 2 * corner);
  const y = at(x, 6);
  const z = at(x, 12);
  for (let k = 0; k < 3; k++) {
    const share = triple<Real>(axes.part(k), at(axes, 1).part(k), at(axes, 2).part(k)) * scale;
    const force = x * share.x + y * share.y + z * share.z;
    const moment = at(x, 1) * share.x + at(y, 1) * share.y + at(z, 1) * share.z;
    const column = NODE_BYTES * (first + k);
    scatter(load<u32>(blocks) + column, load<u32>(blocks, 4) + column, toGlobal(force), toGlobal(moment));
  }
}

function addBlocks(part: Part, element: Element, step: Step): void {
  findTilting(part, element, step);
  for (let j = 0; j < 3; j++) {
    findColumns(part, element, j);
    for (let i = j; i < 3; i++) {
      const blocks = addressOf(element) + offsetof<Element>('block00') + sizeof<Indices>() * (((i * (i + 1)) >> 1) + j);
      addColumns(0, i, blocks, splat(step.extrapolation));
      if (part.bends) addColumns(3, i, blocks, splat(step.extrapolation));
    }
  }
}

export function addStiffness(part: Part, element: Element, step: Step, shape: Shape): void {
  axes.set(shape.axisX);
  at(axes, 1).set(shape.axisY);
  at(axes, 2).set(shape.normal);
  gradientX.set(shape.gradientX);
  gradientY.set(shape.gradientY);
  hinges.set(shape.hinge(0) * element.thickness);
  at(hinges, 1).set(shape.hinge(1) * element.thickness);
  at(hinges, 2).set(shape.hinge(2) * element.thickness);
  addBlocks(part, element, step);
}
