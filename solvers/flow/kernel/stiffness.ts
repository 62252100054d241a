// An element's symmetric tangent: B' D B at the end of the step, and the stiffness that tension gives against tilting.
import { Indices, Real, lane, max, splat, sqrt } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { Vec, pointAt, triple } from './algebra';
import { Element, Part } from './element';
import { couplings, stiffnesses, tension } from './section';
import { axes, bubbles, edgeX, edgeY, gradientX, gradientY } from './shape';
import { Step } from './step';

/** 18 x 18, along the element's axes, with six unknowns for each corner. Entries that are never set stay zero. */
const local = memory.data(18 * 18 * sizeof<Real>(), 16);

/** Entry `2 * corner + k` is the strain rate for a unit velocity along axis k. */
const stretching = changetype<Vec>(memory.data(6 * offsetof<Vec>(), 16));
/** Entry `9 * place + 3 * corner + k` is the curvature rate for a unit lift (k = 0), or spin about axis k - 1. */
const bending = changetype<Vec>(memory.data(27 * offsetof<Vec>(), 16));
/** The columns of one 3 x 3 piece, half-way to global axes. */
const turned = changetype<Vec>(memory.data(3 * offsetof<Vec>(), 16));

function findStrainMatrices(bends: bool): void {
  for (let corner = 0, ending = 1, starting = 2; corner < 3; ending = starting, starting = corner++) {
    const alongX = at(stretching, 2 * corner);
    const alongY = at(alongX, 1);
    alongX.assign(gradientX.part(corner), splat(0), gradientY.part(corner));
    alongY.assign(splat(0), gradientY.part(corner), gradientX.part(corner));
    for (let place = 0; bends && place < 3; place++) {
      const a = at(bubbles, 3 * place + ending);
      const b = at(bubbles, 3 * place + starting);
      const columns = at(bending, 9 * place + 3 * corner);
      columns.set(a - b);
      at(columns, 1).set((a * edgeY.part(ending) + b * edgeY.part(starting)) * splat(-0.5) - alongY);
      at(columns, 2).set((a * edgeX.part(ending) + b * edgeX.part(starting)) * splat(0.5) + alongX);
    }
  }
}

function entry(row: i32, column: i32): usize {
  return local + (18 * column + row) * sizeof<Real>();
}

function setPair(i: i32, j: i32, value: Real): void {
  v128.store(entry(i, j), value);
  v128.store(entry(j, i), value);
}

/** The unknowns that the entries of `stretching` and of `bending` belong to. */
function stretchingUnknown(k: i32): i32 {
  return 6 * (k >> 1) + (k & 1);
}

function bendingUnknown(k: i32): i32 {
  return k + (k < 3 ? 2 : k < 6 ? 5 : 8);
}

/** The element's turn about its normal for a unit velocity, by the entries of `stretching`. */
function turnOf(k: i32): Real {
  return k & 1 ? splat(0.5) * gradientX.part(k >> 1) : splat(-0.5) * gradientY.part(k >> 1);
}

function setStretching(part: Part, element: Element): void {
  const drill = element.volume * splat(part.drillViscosity);
  for (let j = 0; j < 6; j++) {
    const force = stiffnesses * at(stretching, j);
    const moment = drill * turnOf(j);
    for (let i = j; i < 6; i++) {
      setPair(stretchingUnknown(i), stretchingUnknown(j), at(stretching, i).dot(force) + splat(3) * moment * turnOf(i));
    }
    for (let corner = 0; corner < 3; corner++) setPair(6 * corner + 5, stretchingUnknown(j), -moment);
  }
  for (let corner = 0; corner < 3; corner++) setPair(6 * corner + 5, 6 * corner + 5, drill);
}

function setBending(): void {
  for (let j = 0; j < 9; j++) {
    const force =
      couplings * at(bending, j) + at(couplings, 1) * at(bending, 9 + j) + at(couplings, 2) * at(bending, 18 + j);
    for (let i = 0; i < 6; i++) setPair(stretchingUnknown(i), bendingUnknown(j), at(stretching, i).dot(force));
    const moment0 = at(stiffnesses, 1) * at(bending, j);
    const moment1 = at(stiffnesses, 2) * at(bending, 9 + j);
    const moment2 = at(stiffnesses, 3) * at(bending, 18 + j);
    for (let i = j; i < 9; i++) {
      const work = at(bending, i).dot(moment0) + at(bending, 9 + i).dot(moment1) + at(bending, 18 + i).dot(moment2);
      setPair(bendingUnknown(i), bendingUnknown(j), work);
    }
  }
}

/** Compression is left out, so that the matrix stays positive definite. */
function addTension(part: Part, element: Element, step: Step): void {
  const mean = splat(0.5) * (tension.x + tension.y);
  const skew = tension.x - mean;
  const radius = sqrt(skew * skew + tension.z * tension.z + splat(1e-200));
  const major = max(mean + radius, splat(0));
  const minor = max(mean - radius, splat(0));
  const half = splat((0.5 * step.duration) / step.extrapolation);
  const isotropic = half * (major + minor) + element.volume * splat(part.tiltViscosity);
  const share = (half * (major - minor)) / radius;
  for (let j = 0; j < 3; j++) {
    const shearX = (isotropic + share * skew) * gradientX.part(j) + share * tension.z * gradientY.part(j);
    const shearY = (isotropic - share * skew) * gradientY.part(j) + share * tension.z * gradientX.part(j);
    for (let i = j; i < 3; i++) {
      const added = shearX * gradientX.part(i) + shearY * gradientY.part(i);
      setPair(6 * i + 2, 6 * j + 2, v128.load(entry(6 * i + 2, 6 * j + 2)) + added);
    }
  }
}

function addToColumn(column: usize, x: f64, y: f64, z: f64): void {
  pointAt(column, 0).add(triple<f64>(x, y, z), 1);
}

/** Turns the 3 x 3 piece at `row` and `column` to global axes, and adds it to both lanes' blocks at `offset`. */
function addPiece(row: i32, column: i32, blocks: usize, offset: usize, scale: Real): void {
  for (let k = 0; k < 3; k++) {
    const piece = changetype<Vec>(entry(row, column + k));
    at(turned, k).set((axes * piece.x + at(axes, 1) * piece.y + at(axes, 2) * piece.z) * scale);
  }
  for (let k = 0; k < 3; k++) {
    const sum = turned * axes.part(k) + at(turned, 1) * at(axes, 1).part(k) + at(turned, 2) * at(axes, 2).part(k);
    addToColumn(load<u32>(blocks) + offset + 48 * k, lane(sum.x, 0), lane(sum.y, 0), lane(sum.z, 0));
    addToColumn(load<u32>(blocks, 4) + offset + 48 * k, lane(sum.x, 1), lane(sum.y, 1), lane(sum.z, 1));
  }
}

export function addStiffness(part: Part, element: Element, step: Step): void {
  findStrainMatrices(part.bends);
  setStretching(part, element);
  setBending();
  addTension(part, element, step);
  const scale = splat(step.extrapolation);
  let blocks = addressOf(element) + offsetof<Element>('block00');
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j <= i; j++, blocks += sizeof<Indices>()) {
      addPiece(6 * i, 6 * j, blocks, 0, scale);
      if (!part.bends) continue;
      addPiece(6 * i + 3, 6 * j, blocks, 24, scale);
      if (i > j) addPiece(6 * i, 6 * j + 3, blocks, 144, scale);
      addPiece(6 * i + 3, 6 * j + 3, blocks, 168, scale);
    }
  }
}
