// Penalty contact of the sheet's nodes with one tool, at the end of the step, with regularised Coulomb friction.
import { addressOf, at } from '../../backend/kernel/structs';
import { Point, Symmetric, pointAt, triple } from './algebra';
import { addFriction } from './friction';
import { Pair, NormalContact } from './pair';
import { NODE_BYTES, Step, Tangent, Touching } from './step';
import { hold, linearise, measure, measureAsGuided } from './normal-contact';

const force = changetype<Point>(memory.data(offsetof<Point>(), 16));
const stiffness = changetype<Symmetric<f64>>(memory.data(offsetof<Symmetric<f64>>(), 16));
const measured = changetype<NormalContact>(memory.data(offsetof<NormalContact>(), 16));

function addBlock(block: usize, sign: f64): void {
  pointAt(block, 0).add(triple<f64>(stiffness.xx, stiffness.xy, stiffness.xz), sign);
  pointAt(block, 48).add(triple<f64>(stiffness.xy, stiffness.yy, stiffness.yz), sign);
  pointAt(block, 96).add(triple<f64>(stiffness.xz, stiffness.yz, stiffness.zz), sign);
}

/** Sets `force`, and `stiffness` if the step asks for a tangent. Returns false if the tool does not act on the node. */
function press(pair: Pair, index: i32, model: NormalContact, position: Point, velocity: Point, step: Step): bool {
  const contact = at(pair.contacts, index);
  contact.penetration = contact.pressure = 0;
  if (model.fade === 0) return false;
  const penetration = model.penetration - model.normal.dot(position - model.position);
  const spring = model.closed ? model.fade * contact.penalty : 0;
  const grip = model.grip + pair.holding * contact.pastPressure;
  contact.penetration = model.fade * penetration;
  contact.pressure = spring * penetration;
  if (spring + grip === 0) return false;

  force.set(model.normal * contact.pressure);
  stiffness.assign(0, 0, 0, 0, 0, 0);
  if (grip > 0 && pair.friction.coefficient > 0) {
    addFriction(pair.friction, at(pair.slips, index), step, velocity, model.normal, grip, force, stiffness);
  }
  if (step.tangent !== Tangent.None) stiffness.addDyads(model.normal * (0.5 * spring * step.duration), model.normal);
  return true;
}

/** Adds the forces on the nodes and on the tool to the step's, and their tangent to the matrix if the step asks. */
export function evaluatePair(pair: Pair, step: Step): void {
  const tool = pair.toolNode * NODE_BYTES;
  const linearises = step.tangent !== Tangent.None;
  const usesModel = linearises || step.touching === Touching.Linear;
  for (let index = 0; index < pair.count; index++) {
    const contact = at(pair.contacts, index);
    const node = contact.node * NODE_BYTES;
    const velocity = pointAt(step.velocities, node) - pointAt(step.velocities, tool);
    const position = pointAt(step.positions, node) - pointAt(step.positions, tool) + velocity * step.duration;
    if (linearises) linearise(pair, index, position, step);
    else if (addressOf(pair.guide)) measureAsGuided(pair, index, position, measured);
    else if (!usesModel) {
      measure(pair, index, position, measured);
      if (step.touching === Touching.Held) hold(at(pair.models, index), measured);
    }
    if (!press(pair, index, usesModel ? at(pair.models, index) : measured, position, velocity, step)) {
      if (linearises) at(pair.slips, index).forget();
      continue;
    }
    pointAt(step.forces, node).add(force, 1);
    pointAt(step.forces, tool).add(force, -1);
    if (!linearises) continue;
    addBlock(contact.diagonalBlock, 1);
    addBlock(pair.toolBlock, 1);
    if (contact.couplingBlock) addBlock(contact.couplingBlock, -1);
  }
}

export function commitPair(pair: Pair): void {
  for (let index = 0; index < pair.count; index++) {
    const contact = at(pair.contacts, index);
    contact.pastPressure = Math.max(contact.pressure, 0);
  }
}
