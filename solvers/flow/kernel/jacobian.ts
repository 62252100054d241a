// The true derivative of the forces by the velocities, with the sign of a stiffness. It is unsymmetric, and has all that
// Newton's tangent leaves out. It comes from forward differences on a copy of one element or one contact at a time, so
// it follows the formulas of the forces by itself, and leaves the model's state alone.
import { Indices, LANES, Real, lane, max, min, splat, sqrt } from '../../backend/kernel/lanes';
import { addressOf, at, copyStruct } from '../../backend/kernel/structs';
import { Neighbourhood } from '../../contact/kernel/neighbourhood';
import { pointAt } from './algebra';
import { evaluatePair } from './contact';
import { Element, Part } from './element';
import { evaluatePart } from './forces';
import { Contact, Pair } from './pair';
import { nodeOffset } from './shape';
import { Foot } from './smooth-surface';
import { NODE_BYTES, ROTATION, Step, Tangent } from './step';

/** The differences, as shares of an element's least strain rate and of a node's penetration. */
const RATE_SHARE: f64 = 1e-6;
const PENETRATION_SHARE: f64 = 1e-4;
/** Against the size of its coordinates, a node moves by at least this much, which stands clear of rounding. */
const LEAST_MOVE: f64 = 1e-12;

/** The copies' nodal arrays hold the first lane's three corners, and then the second's; or a node and its tool. */
const LANE_BYTES: usize = 3 * NODE_BYTES;
const ARRAY_BYTES: usize = 2 * LANE_BYTES;
const positions = memory.data(<i32>ARRAY_BYTES, 16);
const velocities = memory.data(<i32>ARRAY_BYTES, 16);
const flowVelocities = memory.data(<i32>ARRAY_BYTES, 16);
const forces = memory.data(<i32>ARRAY_BYTES, 16);
const unchangedForces = memory.data(<i32>ARRAY_BYTES, 16);
/** For each unknown of an element, the derivatives of `forces`. */
const columns = memory.data(18 * <i32>ARRAY_BYTES, 16);

const stepCopy = changetype<Step>(memory.data(offsetof<Step>() + 15, 16));
const partCopy = changetype<Part>(memory.data(offsetof<Part>() + 15, 16));
const elementCopy = changetype<Element>(memory.data(offsetof<Element>() + 15, 16));
const pairCopy = changetype<Pair>(memory.data(offsetof<Pair>() + 15, 16));
const contactCopy = changetype<Contact>(memory.data(offsetof<Contact>() + 15, 16));
const footCopy = changetype<Foot>(memory.data(offsetof<Foot>() + 15, 16));
const neighbourhoodCopy = changetype<Neighbourhood>(memory.data(offsetof<Neighbourhood>() + 15, 16));

/** Where the blocks lie: how far past the tangent's, and how far past each its partner across the diagonal. */
@unmanaged
export class Jacobian {
  shift: usize;
  across: usize;
}

function copyStep(step: Step): void {
  copyStruct(step, stepCopy);
  stepCopy.positions = positions;
  stepCopy.velocities = velocities;
  stepCopy.flowVelocities = flowVelocities;
  stepCopy.tangent = Tangent.None;
}

function sumInto(array: usize): void {
  for (let k: usize = 0; k < ARRAY_BYTES; k += 16) v128.store(array + k, splat(0));
  stepCopy.forces = array;
}

/** Translations count from those of `origin`, so that rounding spares the differences. */
function copyNode(array: usize, node: usize, origin: usize, into: usize): void {
  pointAt(into, 0).set(pointAt(array, node) - pointAt(array, origin));
  pointAt(into, ROTATION).set(pointAt(array, node + ROTATION));
}

function copyElement(part: Part, index: i32, step: Step): void {
  const element = at(part.elements, index);
  copyStruct(element, elementCopy);
  for (let k = 0; k < part.layerCount; k++)
    copyStruct(at(part.points, part.layerCount * index + k), at(partCopy.points, k));
  for (let k = 0; k < LANES; k++) {
    const origin = nodeOffset(element, 0, k);
    for (let corner = 0; corner < 3; corner++) {
      const node = nodeOffset(element, corner, k);
      const place = k * LANE_BYTES + corner * NODE_BYTES;
      store<i32>(addressOf(elementCopy) + sizeof<Indices>() * corner + 4 * k, 3 * k + corner);
      copyNode(step.positions, node, origin, positions + place);
      copyNode(step.velocities, node, origin, velocities + place);
      copyNode(step.flowVelocities, node, origin, flowVelocities + place);
    }
  }
}

function setLanes(address: usize, values: Real): void {
  store<f64>(address, lane(values, 0));
  store<f64>(address + LANE_BYTES, lane(values, 1));
}

function lanesAt(address: usize): Real {
  return f64x2(load<f64>(address), load<f64>(address + LANE_BYTES));
}

function findColumn(unknown: usize, change: Real): void {
  const velocity = lanesAt(velocities + 8 * unknown);
  const flowVelocity = lanesAt(flowVelocities + 8 * unknown);
  setLanes(velocities + 8 * unknown, velocity + change);
  setLanes(flowVelocities + 8 * unknown, flowVelocity + change * splat(stepCopy.extrapolation));
  sumInto(forces);
  evaluatePart(partCopy, stepCopy);
  setLanes(velocities + 8 * unknown, velocity);
  setLanes(flowVelocities + 8 * unknown, flowVelocity);
  const perChange = splat(1) / change;
  const first = splat(lane(perChange, 0));
  const second = splat(lane(perChange, 1));
  const column = columns + unknown * ARRAY_BYTES;
  for (let k: usize = 0; k < LANE_BYTES; k += 16) {
    const other = k + LANE_BYTES;
    v128.store(column + k, (v128.load(unchangedForces + k) - v128.load(forces + k)) * first);
    v128.store(column + other, (v128.load(unchangedForces + other) - v128.load(forces + other)) * second);
  }
}

function findColumns(): void {
  let rate = splat(Infinity);
  for (let k = 0; k < partCopy.layerCount; k++) rate = min(rate, at(partCopy.points, k).rate);
  const spin = max(rate, splat(partCopy.material.minRate)) * splat(RATE_SHARE);
  const speed = spin * sqrt(elementCopy.volume / elementCopy.thickness);
  sumInto(unchangedForces);
  evaluatePart(partCopy, stepCopy);
  for (let unknown: usize = 3; unknown < 18; unknown++) findColumn(unknown, unknown % 6 < 3 ? speed : spin);
  // Moving all three corners alike changes no force.
  for (let k = columns; k < columns + 3 * ARRAY_BYTES; k += 16)
    v128.store(k, -(v128.load(k, 6 * ARRAY_BYTES) + v128.load(k, 12 * ARRAY_BYTES)));
}

function addColumns(block: usize, source: usize): void {
  for (const end = block + 6 * NODE_BYTES; block < end; block += NODE_BYTES, source += ARRAY_BYTES) {
    v128.store(block, v128.load(block) + v128.load(source));
    v128.store(block, v128.load(block, 16) + v128.load(source, 16), 16);
    v128.store(block, v128.load(block, 32) + v128.load(source, 32), 32);
  }
}

/** Expects an evaluation of the step, and room for one more element's points after the part's own. */
export function differentiatePart(part: Part, step: Step, jacobian: Jacobian): void {
  copyStep(step);
  copyStruct(part, partCopy);
  partCopy.elements = elementCopy;
  partCopy.points = at(part.points, part.layerCount * part.count);
  partCopy.count = 1;
  for (let index = 0; index < part.count; index++) {
    copyElement(part, index, step);
    findColumns();
    let blocks = addressOf(elementCopy) + offsetof<Element>('block00');
    for (let i: usize = 0; i < 3; i++) {
      for (let j: usize = 0; j <= i; j++, blocks += sizeof<Indices>()) {
        for (let k = 0; k < LANES; k++) {
          const block = load<usize>(blocks + 4 * k) + jacobian.shift;
          const own = columns + k * LANE_BYTES;
          addColumns(block, own + 6 * j * ARRAY_BYTES + i * NODE_BYTES);
          if (j < i) addColumns(block + jacobian.across, own + 6 * i * ARRAY_BYTES + j * NODE_BYTES);
        }
      }
    }
  }
}

/** Expects an evaluation of the step. */
export function differentiatePair(pair: Pair, step: Step, jacobian: Jacobian): void {
  copyStep(step);
  copyStruct(pair, pairCopy);
  pairCopy.contacts = contactCopy;
  pairCopy.feet = footCopy;
  pairCopy.neighbourhoods = neighbourhoodCopy;
  pairCopy.count = 1;
  pairCopy.toolNode = 1;
  pointAt(positions, NODE_BYTES).assign(0, 0, 0);
  pointAt(velocities, NODE_BYTES).assign(0, 0, 0);
  for (let index = 0; index < pair.count; index++) {
    const contact = at(pair.contacts, index);
    if (!pair.actsOn(contact)) continue;
    copyStruct(contact, contactCopy);
    copyStruct(at(pair.feet, index), footCopy);
    copyStruct(at(pair.neighbourhoods, index), neighbourhoodCopy);
    contactCopy.node = 0;
    pairCopy.models = at(pair.models, index);
    if (pair.offsets) pairCopy.offsets = pair.offsets + 8 * contact.node;
    copyNode(step.positions, contact.node * NODE_BYTES, pair.toolNode * NODE_BYTES, positions);
    copyNode(step.velocities, contact.node * NODE_BYTES, pair.toolNode * NODE_BYTES, velocities);
    const place = pointAt(positions, 0);
    const least = LEAST_MOVE * (Math.sqrt(place.dot(place)) + pair.rimWidth);
    const change = Math.max(PENETRATION_SHARE * Math.abs(contact.penetration), least) / step.duration;
    sumInto(unchangedForces);
    evaluatePair(pairCopy, stepCopy);
    for (let axis: usize = 0; axis < 3; axis++) {
      const velocity = load<f64>(velocities + 8 * axis);
      // Into the tool, so that the contact stays closed.
      const inwards = footCopy.normal.part(<i32>axis) > 0 ? -change : change;
      store<f64>(velocities + 8 * axis, velocity + inwards);
      sumInto(forces);
      evaluatePair(pairCopy, stepCopy);
      store<f64>(velocities + 8 * axis, velocity);
      const column = (pointAt(unchangedForces, 0) - pointAt(forces, 0)) * (1 / inwards);
      const offset = jacobian.shift + axis * NODE_BYTES;
      pointAt(contact.diagonalBlock, offset).add(column, 1);
      pointAt(pair.toolBlock, offset).add(column, 1);
      if (!contact.couplingBlock) continue;
      pointAt(contact.couplingBlock, offset).add(column, -1);
      pointAt(contact.couplingBlock, offset + jacobian.across).add(column, -1);
    }
  }
}
