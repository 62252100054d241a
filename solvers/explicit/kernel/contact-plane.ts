// Renews the plane that stands in for a tool near one node.
import { Probe, findClosest } from '../../contact/kernel/search';
import { Neighbourhood } from '../../contact/kernel/neighbourhood';
import { lane, laneBits, splat, withLane } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { Pair, ContactPlane } from './pair';

/** How far the plane may be from the tool, in half thicknesses. */
const PLANE_TOLERANCE: f64 = 5e-4;

/** In half thicknesses behind the surface. A node starts at 1 behind a tool that faces the wrong way. */
const DEEPEST_START: f64 = 0.8;

/** How far the node can move before the plane is off by more than the tolerance. */
function planeRadius(pair: Pair, list: Neighbourhood, probe: Probe, half: f64): f64 {
  const tolerance = PLANE_TOLERANCE * half;
  // Past an edge of the facet, the surface that the node feels curves with a radius of `half`.
  const overEdge = Math.sqrt(2 * half * tolerance);
  if (probe.distance <= 0) return overEdge;
  const closest = probe.closest;
  const facet = at(pair.surface.facets, closest.facet);
  const toEdge = Math.min(closest.w0 * facet.height0, Math.min(closest.w1 * facet.height1, closest.w2 * facet.height2));
  const toUnlisted = probe.clearance - half;
  const toTooDeep = probe.distance - half + pair.maxPenetration;
  let radius = overEdge + Math.max(0, Math.min(toEdge, Math.min(toUnlisted, toTooDeep)));
  // In a concave corner another facet takes over where its plane crosses this one.
  for (let k = 0; k < list.count; k++) {
    const other = at(probe.projections, k);
    if (other.distance - half >= radius) continue;
    const cosine = (other.dx * probe.nx + other.dy * probe.ny + other.dz * probe.nz) / other.distance;
    const turn = Math.sqrt(Math.max(2 - 2 * cosine, 0));
    const lead = other.distance - closest.distance + tolerance;
    if (lead < radius * turn) radius = Math.max(lead / turn, other.distance - half);
  }
  return radius;
}

/** A tool has one side. A node belongs behind it unless it got there through the front. */
function isSeen(pair: Pair, plane: ContactPlane, k: i32, probe: Probe, half: f64, moved: f64): bool {
  const distance = probe.distance;
  if (distance >= half) return true;
  if (!(laneBits(plane.seen) & (1 << k))) {
    if (Math.abs(distance) < half / 2 && !probe.beyondRim && !pair.sankTooDeep) pair.metFromBehind = true;
    return false;
  }
  const before = lane(plane.distance, k);
  if (distance < 0 && before - distance > 1.01 * moved + PLANE_TOLERANCE * half) return false;
  if (half - distance - pair.overlapShare * lane(plane.overlap, k) <= pair.maxPenetration) return true;
  pair.sankTooDeep = true;
  return false;
}

/** Lane k of `plane` is at x, y, z, which is `moved` from the centre of its ball. */
export function renewPlane(
  pair: Pair,
  plane: ContactPlane,
  k: i32,
  list: Neighbourhood,
  probe: Probe,
  x: f64,
  y: f64,
  z: f64,
  half: f64,
  moved: f64,
): void {
  const isFirst = list.count === 0;
  findClosest(pair.surface, list, x, y, z, probe);
  const distance = probe.distance;
  const seen = isFirst ? distance > -DEEPEST_START * half : isSeen(pair, plane, k, probe, half, moved);
  if (isFirst && seen) plane.overlap = withLane(plane.overlap, k, Math.max(half - distance, 0));
  const radius = seen ? planeRadius(pair, list, probe, half) : Math.max(Math.abs(distance) - half, half / 8);
  plane.seen = withLane(plane.seen & splat(1), k, seen ? 1 : 0) > splat(0);
  plane.x = withLane(plane.x, k, x);
  plane.y = withLane(plane.y, k, y);
  plane.z = withLane(plane.z, k, z);
  plane.distance = withLane(plane.distance, k, distance);
  plane.radius = withLane(plane.radius, k, radius);
  plane.nx = withLane(plane.nx, k, probe.nx);
  plane.ny = withLane(plane.ny, k, probe.ny);
  plane.nz = withLane(plane.nz, k, probe.nz);
}
