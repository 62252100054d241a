// Penalty contact of nodes with rigid tools. At a depth g the normal force is k g + c dg/dt, and never pulls. Friction is
// a tangential spring whose force is returned to Coulomb's cone (Wriggers, Computational Contact Mechanics).
import { Probe } from '../../contact/kernel/search';
import { LANES, Real, any, dot, lane, laneBits, max, min, splat, sqrt } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { renewPlane } from './contact-plane';
import { NodeBlock } from './node';
import { Pair, PairForce, ContactPlane } from './pair';

/** A tool as this step's kernels read it. Each thread has its own. */
@unmanaged
export class ToolLanes {
  x: Real;
  y: Real;
  z: Real;
  vx: Real;
  vy: Real;
  vz: Real;
  overlapShare: Real;
  step: Real;

  readFrom(pair: Pair, step: f64): void {
    this.x = splat(at(pair.axes, 0).displacement);
    this.y = splat(at(pair.axes, 1).displacement);
    this.z = splat(at(pair.axes, 2).displacement);
    this.vx = splat(at(pair.axes, 0).velocity);
    this.vy = splat(at(pair.axes, 1).velocity);
    this.vz = splat(at(pair.axes, 2).velocity);
    this.overlapShare = splat(pair.overlapShare);
    this.step = splat(step);
  }
}

function penetrationAt(plane: ContactPlane, half: Real, overlapShare: Real, rx: Real, ry: Real, rz: Real): Real {
  return half - plane.distance - overlapShare * plane.overlap - dot(plane.nx, plane.ny, plane.nz, rx, ry, rz);
}

export function penetrationOf(node: NodeBlock, plane: ContactPlane, tool: ToolLanes): Real {
  const rx = node.x - tool.x - plane.x,
    ry = node.y - tool.y - plane.y,
    rz = node.z - tool.z - plane.z;
  return penetrationAt(plane, node.halfThickness, tool.overlapShare, rx, ry, rz);
}

export function renewPlanes(
  pair: Pair,
  block: i32,
  node: NodeBlock,
  tool: ToolLanes,
  probe: Probe,
  stale: i32,
  moved: Real,
): void {
  const x = node.x - tool.x,
    y = node.y - tool.y,
    z = node.z - tool.z;
  for (let k = 0; k < LANES; k++) {
    if (!(stale & (1 << k))) continue;
    const list = at(pair.neighbourhoods, block * LANES + k);
    const half = lane(node.halfThickness, k);
    renewPlane(pair, at(pair.planes, block), k, list, probe, lane(x, k), lane(y, k), lane(z, k), half, lane(moved, k));
  }
}

export function normalSpring(pair: Pair, node: NodeBlock): Real {
  return min(min(pair.normalPenalty, node.thicknessStiffness), pair.stiffnessPerMass * node.mass);
}

function press(pair: Pair, node: NodeBlock, plane: ContactPlane, tool: ToolLanes, depth: Real, total: PairForce): void {
  const nx = plane.nx,
    ny = plane.ny,
    nz = plane.nz;
  const slipX = node.vx - tool.vx,
    slipY = node.vy - tool.vy,
    slipZ = node.vz - tool.vz;
  const mass = node.mass;
  const spring = normalSpring(pair, node);
  const dashpot = pair.damping * sqrt(spring * mass);
  const zero = splat(0);
  const push = max(zero, spring * depth - dashpot * dot(slipX, slipY, slipZ, nx, ny, nz)) & (depth > zero);

  // The trial friction force, kept in the tangent plane and within Coulomb's cone.
  const grip = min(pair.tangentPenalty, pair.stiffnessPerMass * mass) * tool.step;
  let tx = plane.frictionX - grip * slipX,
    ty = plane.frictionY - grip * slipY,
    tz = plane.frictionZ - grip * slipZ;
  const along = dot(tx, ty, tz, nx, ny, nz);
  tx -= along * nx;
  ty -= along * ny;
  tz -= along * nz;
  const sticking = min(splat(1), (pair.friction * push) / sqrt(dot(tx, ty, tz, tx, ty, tz))) & (push > zero);
  tx *= sticking;
  ty *= sticking;
  tz *= sticking;
  plane.frictionX = tx;
  plane.frictionY = ty;
  plane.frictionZ = tz;
  plane.sticking = sticking;
  plane.touching = true;

  const fx = tx + push * nx,
    fy = ty + push * ny,
    fz = tz + push * nz;
  node.contactX += fx;
  node.contactY += fy;
  node.contactZ += fz;
  total.x += fx;
  total.y += fy;
  total.z += fz;
}

/** Adds the tool's forces to node blocks `from` up to `to`, and leaves their sum in `total`. */
export function applyContact(
  pair: Pair,
  nodes: NodeBlock,
  from: i32,
  to: i32,
  tool: ToolLanes,
  probe: Probe,
  total: PairForce,
): void {
  total.x = total.y = total.z = splat(0);
  const planes = pair.planes;
  for (let block = from; block < to; block++) {
    const node = at(nodes, block);
    const plane = at(planes, block);
    const half = node.halfThickness;
    const rx = node.x - tool.x - plane.x,
      ry = node.y - tool.y - plane.y,
      rz = node.z - tool.z - plane.z;
    const moved2 = dot(rx, ry, rz, rx, ry, rz);
    // A node also needs no search until it can have crossed its gap.
    const reach = max(plane.radius, plane.distance - half);
    const stale = moved2 >= reach * reach;
    let depth = penetrationAt(plane, half, tool.overlapShare, rx, ry, rz);
    if (any(stale)) {
      renewPlanes(pair, block, node, tool, probe, laneBits(stale), sqrt(moved2));
      depth = penetrationOf(node, plane, tool);
    }
    depth &= plane.seen;
    if (any(depth > splat(0))) press(pair, node, plane, tool, depth, total);
    else if (plane.touching) {
      plane.frictionX = plane.frictionY = plane.frictionZ = splat(0);
      plane.touching = false;
    }
  }
}
