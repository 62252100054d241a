// One node's gap and normal force against a tool, and the linear model of them that a Newton correction is found for.
import { at, copyStruct } from '../../backend/kernel/structs';
import { Point, pointAt } from './algebra';
import { Pair, NormalContact } from './pair';
import { follow, locate } from './smooth-surface';
import { Step, Tangent } from './step';

/** Returns false for a node that is out of the tool's reach. */
function findFoot(pair: Pair, index: i32, node: Point): bool {
  const contact = at(pair.contacts, index);
  const foot = at(pair.feet, index);
  const skin = pair.tool.surface.skin;
  const reach = pair.offsetOf(contact) + pair.tool.roughness + pair.rimWidth;
  const shift = node - pointAt(contact, 0);
  const moved = Math.sqrt(shift.dot(shift));
  if (contact.clearance - moved > reach + pair.maxPenetration * f64(contact.hasFoot)) return false;
  if (contact.hasFoot && moved < skin && follow(pair.tool, node, foot)) return true;
  pointAt(contact, 0).set(node);
  contact.clearance = locate(pair.tool, at(pair.neighbourhoods, index), node, reach, foot);
  contact.hasFoot = pair.tool.probe.distance <= reach;
  return contact.hasFoot;
}

export function measure(pair: Pair, index: i32, position: Point, model: NormalContact): void {
  const foot = at(pair.feet, index);
  model.position.set(position);
  model.fade = 0;
  // A position that is not a number must not reach the search.
  if (!isFinite(position.dot(position)) || !findFoot(pair, index, position)) return;
  const beyond = foot.overhang / pair.rimWidth;
  model.penetration = pair.offsetOf(at(pair.contacts, index)) - foot.distance;
  model.normal.set(foot.normal);
  if (beyond < 1 && model.penetration < pair.maxPenetration) model.fade = 1 - beyond * beyond * (3 - 2 * beyond);
  model.closed = model.penetration >= 0;
  model.grip = Math.max(model.fade * at(pair.contacts, index).penalty * model.penetration, 0);
}

/** Takes the guide's search as its own. A contact stays as closed or as open as the guide's, so the gap acts linearly. */
export function measureAsGuided(pair: Pair, index: i32, position: Point, model: NormalContact): void {
  const contact = at(pair.contacts, index);
  const guiding = at(pair.guide.contacts, index);
  model.fade = 0;
  if (!pair.guide.actsOn(guiding)) return;
  pointAt(contact, 0).set(pointAt(guiding, 0));
  contact.clearance = guiding.clearance;
  contact.hasFoot = guiding.hasFoot;
  copyStruct(at(pair.guide.feet, index), at(pair.feet, index));
  copyStruct(at(pair.guide.neighbourhoods, index), at(pair.neighbourhoods, index));
  measure(pair, index, position, model);
  model.closed = guiding.pressure !== 0;
  if (guiding.pressure <= 0) model.grip = 0;
}

/** Keeps a contact as closed or as open as the last tangent had it. */
export function hold(model: NormalContact, measured: NormalContact): void {
  measured.closed = model.closed && model.fade > 0;
  if (!measured.closed) measured.grip = 0;
}

/**
 * Makes the model that the next correction is found for. A stiff penalty turns a tiny error in a node's place into a
 * large one in its pressure. So the pressure that the last model predicted decides whether a closed contact opens,
 * and how much friction it has: a primal-dual active set.
 */
export function linearise(pair: Pair, index: i32, position: Point, step: Step): void {
  const contact = at(pair.contacts, index);
  const model = at(pair.models, index);
  let grip = step.tangent === Tangent.Keep ? contact.pastPressure : 0;
  let wasClosed = grip > 0;
  if (step.tangent === Tangent.Advance && model.fade > 0 && model.closed) {
    const aimedAt = model.penetration - model.normal.dot(position - model.position) / step.correctionShare;
    grip = model.grip + step.correctionShare * (model.fade * contact.penalty * aimedAt - model.grip);
    wasClosed = true;
  }
  measure(pair, index, position, model);
  if (wasClosed) model.closed = grip > 0;
  model.grip = Math.max(grip, 0);
}
