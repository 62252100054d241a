// Rigid tools, which only translate.
import { addressOf, at } from '../../backend/kernel/structs';

/** A tool along one of x, y and z. */
@unmanaged
export class ToolAxis {
  /** The address of one f64 for each step of the batch: the velocity, or else the applied force. */
  signal: usize;
  forceDriven: bool;
  displacement: f64;
  velocity: f64;
  /** Of the sheet on the tool: in this step, and summed over time. */
  force: f64;
  impulse: f64;
  mass: f64;
  /** A second mass, tied to the tool by a dashpot, stops it bouncing and takes no force in steady motion. */
  damperVelocity: f64;
  damperRate: f64;
  /** Brakes a tool that has yet to reach the sheet. */
  speedLimit: f64;
  /** Another tool, or zero, that this one cannot pass: direction * (the difference of displacements) <= limit. */
  stop: ToolAxis;
  stopDirection: f64;
  stopLimit: f64;
  hasStopped: bool;
}

export function signalAt(signal: usize, step: i32): f64 {
  return load<f64>(signal + 8 * step);
}

function withinStop(axis: ToolAxis, velocity: f64, step: f64): f64 {
  if (!addressOf(axis.stop)) return velocity;
  const left = axis.stopLimit - axis.stopDirection * (axis.displacement - axis.stop.displacement);
  if (axis.stopDirection * velocity * step <= left) return velocity;
  axis.hasStopped = true;
  return (axis.stopDirection * left) / step;
}

function velocityUnderForce(axis: ToolAxis, applied: f64, interval: f64): f64 {
  const exchange = Math.min(axis.damperRate * interval, 0.5) * (axis.velocity - axis.damperVelocity);
  axis.damperVelocity += exchange;
  const velocity = axis.velocity - exchange + (interval * (applied + axis.force)) / axis.mass;
  return Math.max(-axis.speedLimit, Math.min(velocity, axis.speedLimit));
}

/** `interval` lies between the old velocities' time and the new ones'. Returns the tools' work on the sheet. */
export function moveTools(axes: ToolAxis, count: i32, stepInBatch: i32, interval: f64, step: f64): f64 {
  let work: f64 = 0;
  for (let k = 0; k < count; k++) {
    const axis = at(axes, k);
    const signal = signalAt(axis.signal, stepInBatch);
    const velocity = axis.forceDriven ? withinStop(axis, velocityUnderForce(axis, signal, interval), step) : signal;
    work -= (axis.force * interval * (axis.velocity + velocity)) / 2;
    axis.impulse += axis.force * interval;
    axis.displacement += velocity * step;
    axis.velocity = velocity;
    axis.force = 0;
  }
  return work;
}
