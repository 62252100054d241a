// Where two tools press on the sheet from opposite sides.
import {
  Real,
  choose,
  dot,
  greatestOfLanes,
  leastOfLanes,
  max,
  min,
  splat,
  sumOfLanes,
} from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { NodeBlock } from './node';
import { Pair, ContactPlane } from './pair';
import { Simulation } from './simulation';

@unmanaged
export class Pinch {
  /** How much thicker than the gap the sheet is, at most, as a share of its thickness; zero if it is not pinched. */
  squeeze: f64;
  /** The least gap between the tools at a pinched node. */
  gap: f64;
  /** The sum of the first tool's normals at the pinched nodes. */
  nx: f64;
  ny: f64;
  nz: f64;
}

function distanceOf(node: NodeBlock, plane: ContactPlane, pair: Pair): Real {
  const rx = node.x - splat(at(pair.axes, 0).displacement) - plane.x;
  const ry = node.y - splat(at(pair.axes, 1).displacement) - plane.y;
  const rz = node.z - splat(at(pair.axes, 2).displacement) - plane.z;
  return plane.distance + dot(plane.nx, plane.ny, plane.nz, rx, ry, rz);
}

export function findPinch(first: Pair, second: Pair, simulation: Simulation, opposite: f64, into: Pinch): void {
  let squeeze = splat(0),
    gap = splat(Infinity),
    nx = splat(0),
    ny = nx,
    nz = nx;
  for (let block = 0; block < simulation.nodeBlockCount; block++) {
    const a = at(first.planes, block),
      b = at(second.planes, block);
    if (!a.touching || !b.touching) continue;
    const node = at(simulation.nodes, block);
    const toA = distanceOf(node, a, first),
      toB = distanceOf(node, b, second),
      half = node.halfThickness;
    const opposed = dot(a.nx, a.ny, a.nz, b.nx, b.ny, b.nz) < splat(opposite);
    const pinched = a.seen & b.seen & opposed & (max(toA, toB) < half);
    squeeze = max(squeeze, (splat(1) - (toA + toB) / (half + half)) & pinched);
    gap = min(gap, choose(pinched, toA + toB, splat(Infinity)));
    nx += a.nx & pinched;
    ny += a.ny & pinched;
    nz += a.nz & pinched;
  }
  into.squeeze = greatestOfLanes(squeeze);
  into.gap = leastOfLanes(gap);
  into.nx = sumOfLanes(nx);
  into.ny = sumOfLanes(ny);
  into.nz = sumOfLanes(nz);
}
