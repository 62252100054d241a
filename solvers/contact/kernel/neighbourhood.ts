// The few facets nearest to a point, found in the tree and then trusted for as long as no other can be closer.
import { Indices } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { Projection, project } from './projection';
import { Box, Surface } from './surface';

export const MAX_LISTED: i32 = 8;

/** One for each node and tool. It starts zeroed. */
@unmanaged
export class Neighbourhood {
  /** MAX_LISTED facet numbers. */
  private listed: Indices;
  private listedRest: Indices;
  /** Where the list was made. */
  x: f64;
  y: f64;
  z: f64;
  /** No unlisted facet is closer than this to that place. */
  clearance: f64;
  count: i32;

  facet(k: i32): i32 {
    return load<i32>(addressOf(this) + 4 * k);
  }

  setFacet(k: i32, facet: i32): void {
    store<i32>(addressOf(this) + 4 * k, facet);
  }
}

function squaredExcess(low: f64, value: f64, high: f64): f64 {
  const excess = 0.5 * (abs(low - value) + abs(value - high) - (high - low));
  return excess * excess;
}

function squaredDistance(box: Box, to: Neighbourhood): f64 {
  return (
    squaredExcess(box.minX, to.x, box.maxX) +
    squaredExcess(box.minY, to.y, box.maxY) +
    squaredExcess(box.minZ, to.z, box.maxZ)
  );
}

/** Keeps the list sorted, with its distances in `ranks`. What falls off its end bounds the clearance. */
function offer(list: Neighbourhood, ranks: Projection, facet: i32, distance: f64, skin: f64): void {
  let k = list.count;
  for (; k > 0 && at(ranks, k - 1).distance > distance; k--) {
    at(ranks, k).distance = at(ranks, k - 1).distance;
    if (k < MAX_LISTED) list.setFacet(k, list.facet(k - 1));
  }
  at(ranks, k).distance = distance;
  if (k < MAX_LISTED) list.setFacet(k, facet);
  if (list.count < MAX_LISTED) list.count++;
  else list.clearance = Math.min(list.clearance, at(ranks, MAX_LISTED).distance);
  list.clearance = Math.min(list.clearance, distance + skin);
}

function visit(surface: Surface, box: Box, list: Neighbourhood, scratch: Projection): void {
  const trial = at(scratch, MAX_LISTED);
  for (let k = 0; k < box.count; k++) {
    const facet = load<i32>(surface.order + 4 * (box.first + k));
    project(at(surface.facets, facet), list.x, list.y, list.z, trial);
    if (trial.distance < list.clearance) offer(list, scratch, facet, trial.distance, surface.skin);
  }
  if (box.count > 0) return;
  const left = at(surface.boxes, box.first);
  const right = at(left, 1);
  const toLeft = squaredDistance(left, list);
  const toRight = squaredDistance(right, list);
  const leftFirst = toLeft <= toRight;
  if ((leftFirst ? toLeft : toRight) >= list.clearance * list.clearance) return;
  visit(surface, leftFirst ? left : right, list, scratch);
  if ((leftFirst ? toRight : toLeft) >= list.clearance * list.clearance) return;
  visit(surface, leftFirst ? right : left, list, scratch);
}

/** `scratch` has room for MAX_LISTED + 1 projections. */
export function relist(surface: Surface, list: Neighbourhood, x: f64, y: f64, z: f64, scratch: Projection): void {
  list.x = x;
  list.y = y;
  list.z = z;
  list.count = 0;
  list.clearance = Infinity;
  visit(surface, surface.boxes, list, scratch);
  while (list.count > 1 && at(scratch, list.count - 1).distance > list.clearance) list.count--;
}
