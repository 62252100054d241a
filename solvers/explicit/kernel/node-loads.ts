// Forces and velocities given at single nodes.
import { at } from '../../backend/kernel/structs';
import { NodeBlock } from './node';
import { signalAt } from './tool';

@unmanaged
export class NodeLoad {
  /** The addresses of the node's velocity in the load's direction, and of its mass. */
  velocity: usize;
  mass: usize;
  signal: usize;
  scale: f64;
  value: f64;
  oldVelocity: f64;
}

const LOAD: usize = offsetof<NodeBlock>('loadX') - offsetof<NodeBlock>('vx');
const FORCE: usize = offsetof<NodeBlock>('forceX') - offsetof<NodeBlock>('vx');

function read(address: usize): f64 {
  return SINGLE ? <f64>load<f32>(address) : load<f64>(address);
}

function write(address: usize, value: f64): void {
  if (SINGLE) store<f32>(address, <f32>value);
  else store<f64>(address, value);
}

export function applyForces(loads: NodeLoad, count: i32, stepInBatch: i32): void {
  for (let k = 0; k < count; k++) write(at(loads, k).velocity + LOAD, 0);
  for (let k = 0; k < count; k++) {
    const force = at(loads, k);
    force.value = force.scale * signalAt(force.signal, stepInBatch);
    force.oldVelocity = read(force.velocity);
    write(force.velocity + LOAD, read(force.velocity + LOAD) + force.value);
  }
}

export function applyVelocities(loads: NodeLoad, count: i32, stepInBatch: i32): void {
  for (let k = 0; k < count; k++) {
    const drive = at(loads, k);
    drive.oldVelocity = read(drive.velocity);
    write(drive.velocity, drive.scale * signalAt(drive.signal, stepInBatch));
  }
}

export function workOfForces(loads: NodeLoad, count: i32, interval: f64): f64 {
  let work: f64 = 0;
  for (let k = 0; k < count; k++) {
    const force = at(loads, k);
    work += (force.value * interval * (force.oldVelocity + read(force.velocity))) / 2;
  }
  return work;
}

export function workOfVelocities(loads: NodeLoad, count: i32, interval: f64): f64 {
  let work: f64 = 0;
  for (let k = 0; k < count; k++) {
    const drive = at(loads, k);
    const velocity = read(drive.velocity);
    const impulse = read(drive.mass) * (velocity - drive.oldVelocity) - read(drive.velocity + FORCE) * interval;
    work += (impulse * (drive.oldVelocity + velocity)) / 2;
  }
  return work;
}
