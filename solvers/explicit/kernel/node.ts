// Central differences for the sheet's nodes: v(t + dt/2) = v(t - dt/2) + dt f(t) / m, and x(t + dt) = x(t) + dt v(t + dt/2).
import { RECORD_BYTES, component, row, stridedRow } from '../../backend/kernel/gather';
import { Real, any, dot, splat, sumOfLanes } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { POSITION, VELOCITY } from './geometry';

/** One vector's width of nodes. */
@unmanaged
export class NodeBlock {
  /** A position is x + xLost, so that no small step is lost to rounding. */
  x: Real;
  y: Real;
  z: Real;
  xLost: Real;
  yLost: Real;
  zLost: Real;
  vx: Real;
  vy: Real;
  vz: Real;
  /** 1 / mass, or zero where the velocity is prescribed. */
  mobilityX: Real;
  mobilityY: Real;
  mobilityZ: Real;
  mass: Real;
  /** No contact spring is stiffer than the sheet round the node is across its thickness. */
  thicknessStiffness: Real;
  loadX: Real;
  loadY: Real;
  loadZ: Real;
  contactX: Real;
  contactY: Real;
  contactZ: Real;
  /** Everything but the supports' reaction. */
  forceX: Real;
  forceY: Real;
  forceZ: Real;
  halfThickness: Real;
  /** 1 / the volume of the elements around the node. */
  perVolume: Real;
  /** The nodes' position and velocity records, for the elements to read. */
  records: usize;
  /** The corner forces: `slotRows` times one record for each lane. */
  slots: usize;
  slotRows: i32;
}

/** What one step does to every node. */
@unmanaged
export class Motion {
  /** v <- keep * v + kick * force / mass. `keep` is under 1 only while the sheet settles. */
  keep: Real;
  kick: Real;
  step: Real;
  /** A squared change of velocity in one step that only a run that blows up can reach. */
  runaway2: Real;
  /** Adding this and taking it away again removes speeds so small that arithmetic on them is slow. */
  negligibleSpeed: Real;
}

/** Sums over a group of nodes for one step, with the mean of the old and new velocities. */
@unmanaged
export class NodeSums {
  contactPower: f64;
  /** Of mass * speed^2. */
  doubleKinetic: f64;
  ranAway: bool;
}

/** Contact follows the thickness with this lag, so that it does not feed on the elements' vibration. */
const THICKNESS_FOLLOWING: f64 = 0.05;

function storeRecords(first: usize, x: Real, y: Real, z: Real): void {
  v128.store(stridedRow(first, 2 * RECORD_BYTES, 0), row(0, x, y, z, z));
  v128.store(stridedRow(first, 2 * RECORD_BYTES, 1), row(1, x, y, z, z));
  v128.store(stridedRow(first, 2 * RECORD_BYTES, 2), row(2, x, y, z, z));
  v128.store(stridedRow(first, 2 * RECORD_BYTES, 3), row(3, x, y, z, z));
}

export function publishPositions(node: NodeBlock): void {
  storeRecords(node.records + POSITION, node.x, node.y, node.z);
}

function drift(node: NodeBlock, step: Real, vx: Real, vy: Real, vz: Real): void {
  const dx = step * vx + node.xLost,
    dy = step * vy + node.yLost,
    dz = step * vz + node.zLost;
  const oldX = node.x,
    oldY = node.y,
    oldZ = node.z;
  const x = oldX + dx,
    y = oldY + dy,
    z = oldZ + dz;
  node.xLost = dx - (x - oldX);
  node.yLost = dy - (y - oldY);
  node.zLost = dz - (z - oldZ);
  node.x = x;
  node.y = y;
  node.z = z;
  node.vx = vx;
  node.vy = vy;
  node.vz = vz;
  storeRecords(node.records + POSITION, x, y, z);
  storeRecords(node.records + VELOCITY, vx, vy, vz);
}

function kicked(motion: Motion, velocity: Real, change: Real): Real {
  const negligible = motion.negligibleSpeed;
  return motion.keep * velocity + change + negligible - negligible;
}

export function moveNodes(first: NodeBlock, count: i32, motion: Motion, sums: NodeSums): void {
  let contactPower = splat(0),
    doubleKinetic = splat(0),
    ranAway = splat(0);
  for (let k = 0; k < count; k++) {
    const node = at(first, k);
    let r0 = splat(0),
      r1 = r0,
      r2 = r0,
      r3 = r0;
    for (let slots = node.slots, rows = node.slotRows; rows > 0; rows--, slots += 64) {
      r0 += v128.load(stridedRow(slots, RECORD_BYTES, 0));
      r1 += v128.load(stridedRow(slots, RECORD_BYTES, 1));
      r2 += v128.load(stridedRow(slots, RECORD_BYTES, 2));
      r3 += v128.load(stridedRow(slots, RECORD_BYTES, 3));
    }
    const half = node.halfThickness;
    node.halfThickness = half + splat(THICKNESS_FOLLOWING) * (component(3, r0, r1, r2, r3) * node.perVolume - half);
    const cx = node.contactX,
      cy = node.contactY,
      cz = node.contactZ;
    const fx = component(0, r0, r1, r2, r3) + (cx + node.loadX);
    const fy = component(1, r0, r1, r2, r3) + (cy + node.loadY);
    const fz = component(2, r0, r1, r2, r3) + (cz + node.loadZ);
    node.forceX = fx;
    node.forceY = fy;
    node.forceZ = fz;

    const oldX = node.vx,
      oldY = node.vy,
      oldZ = node.vz;
    const dvx = motion.kick * fx * node.mobilityX,
      dvy = motion.kick * fy * node.mobilityY,
      dvz = motion.kick * fz * node.mobilityZ;
    const vx = kicked(motion, oldX, dvx),
      vy = kicked(motion, oldY, dvy),
      vz = kicked(motion, oldZ, dvz);
    const sumX = oldX + vx,
      sumY = oldY + vy,
      sumZ = oldZ + vz;
    contactPower += dot(cx, cy, cz, sumX, sumY, sumZ);
    doubleKinetic += node.mass * dot(sumX, sumY, sumZ, sumX, sumY, sumZ);
    ranAway |= ~(dot(dvx, dvy, dvz, dvx, dvy, dvz) < motion.runaway2);
    drift(node, motion.step, vx, vy, vz);
  }
  sums.contactPower = sumOfLanes(contactPower) / 2;
  sums.doubleKinetic = sumOfLanes(doubleKinetic) / 4;
  sums.ranAway = any(ranAway);
}

export function clearContactForces(first: NodeBlock, count: i32): void {
  for (let k = 0; k < count; k++) {
    const node = at(first, k);
    node.contactX = node.contactY = node.contactZ = splat(0);
  }
}
