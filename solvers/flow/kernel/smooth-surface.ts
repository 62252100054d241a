// A faceted tool as the smooth surface that it stands for. Normals are interpolated between the facets' corners, and
// each facet bulges by the parabolas that those normals imply, so neither the gap nor the normal jumps at an edge.
import { Neighbourhood } from '../../contact/kernel/neighbourhood';
import { Probe, findClosest } from '../../contact/kernel/search';
import { Facet, Surface } from '../../contact/kernel/surface';
import { at } from '../../backend/kernel/structs';
import { Point, pointAt, triple } from './algebra';

const MAX_MOVES: i32 = 16;
/** In the weights of a facet's corners. */
const ON_FACET: f64 = 1e-9;
const SETTLED: f64 = 1e-7;

/** One for each facet. */
@unmanaged
export class Patch {
  /** The normal at corner 0, and how the normals at corners 1 and 2 differ from it. */
  nx: f64;
  ny: f64;
  nz: f64;
  turn1x: f64;
  turn1y: f64;
  turn1z: f64;
  turn2x: f64;
  turn2y: f64;
  turn2z: f64;
  /** Four times the height of the surface over the middle of the edge opposite each corner. */
  bulge0: f64;
  bulge1: f64;
  bulge2: f64;
  /** The facet across each edge, or -1 at the rim and at a crease. */
  across0: i32;
  across1: i32;
  across2: i32;
}

@unmanaged
export class SmoothSurface {
  surface: Surface;
  patches: Patch;
  probe: Probe;
  /** No bulge is higher. */
  roughness: f64;
}

/** Where a node stands over a tool. */
@unmanaged
export class Foot {
  facet: i32;
  w1: f64;
  w2: f64;
  /** The node lies this many interpolated normals over the facet. */
  lift: f64;
  /** From the smooth surface, and negative behind it. */
  distance: f64;
  /** How far the node has passed the tool's rim. */
  overhang: f64;
  nx: f64;
  ny: f64;
  nz: f64;

  get normal(): Point {
    return pointAt(this, offsetof<Foot>('nx'));
  }
}

/** Sets the foot's normal, and returns the length that the interpolated one had. */
function interpolateNormal(patch: Patch, foot: Foot): f64 {
  const normal =
    pointAt(patch, 0) +
    pointAt(patch, offsetof<Patch>('turn1x')) * foot.w1 +
    pointAt(patch, offsetof<Patch>('turn2x')) * foot.w2;
  const length = Math.sqrt(normal.dot(normal));
  foot.normal.set(normal * (1 / length));
  return length;
}

function bulgeAt(patch: Patch, foot: Foot): f64 {
  return patch.bulge0 * foot.w1 * foot.w2 + (1 - foot.w1 - foot.w2) * (patch.bulge1 * foot.w2 + patch.bulge2 * foot.w1);
}

/** One Newton step towards the point of the facet's plane whose normal meets the node. Returns the step's size. */
function improve(facet: Facet, patch: Patch, node: Point, foot: Foot): f64 {
  const turn1 = pointAt(patch, offsetof<Patch>('turn1x'));
  const turn2 = pointAt(patch, offsetof<Patch>('turn2x'));
  const along1 = pointAt(facet, offsetof<Facet>('e1x')) + turn1 * foot.lift;
  const along2 = pointAt(facet, offsetof<Facet>('e2x')) + turn2 * foot.lift;
  const normal = pointAt(patch, 0) + turn1 * foot.w1 + turn2 * foot.w2;
  const miss = node - pointAt(facet, 0) - pointAt(patch, 0) * foot.lift - along1 * foot.w1 - along2 * foot.w2;
  const area = along1.cross(along2);
  const perVolume = 1 / area.dot(normal);
  const swept = normal.cross(miss);
  const step1 = along2.dot(swept) * perVolume;
  const step2 = -along1.dot(swept) * perVolume;
  foot.w1 += step1;
  foot.w2 += step2;
  foot.lift += area.dot(miss) * perVolume;
  return abs(step1) + abs(step2);
}

/** Follows the node from the foot's last place. Returns false at a rim or a crease, or if the foot does not settle. */
export function follow(tool: SmoothSurface, node: Point, foot: Foot): bool {
  for (let move = 0; move < MAX_MOVES; move++) {
    const patch = at(tool.patches, foot.facet);
    const change = improve(at(tool.surface.facets, foot.facet), patch, node, foot);
    const w0 = 1 - foot.w1 - foot.w2;
    const least = Math.min(w0, Math.min(foot.w1, foot.w2));
    if (least >= -ON_FACET && change < SETTLED) {
      foot.distance = foot.lift * interpolateNormal(patch, foot) - bulgeAt(patch, foot);
      foot.overhang = 0;
      return true;
    }
    if (least >= -ON_FACET - change * 0.5 && change >= SETTLED) continue;
    const next = least === w0 ? patch.across0 : least === foot.w1 ? patch.across1 : patch.across2;
    if (next < 0) return false;
    foot.facet = next;
    foot.w1 = foot.w2 = 1.0 / 3;
  }
  return false;
}

function startFromClosest(tool: SmoothSurface, foot: Foot): void {
  const closest = tool.probe.closest;
  foot.facet = closest.facet;
  foot.w1 = closest.w1;
  foot.w2 = closest.w2;
  foot.lift = tool.probe.distance;
}

/** The closest point of the facets stands in where no interpolated normal meets the node. */
function settleOnClosest(tool: SmoothSurface, foot: Foot): void {
  const probe = tool.probe;
  const closest = probe.closest;
  startFromClosest(tool, foot);
  const patch = at(tool.patches, foot.facet);
  const facet = at(tool.surface.facets, foot.facet);
  const onRim =
    probe.beyondRim ||
    (closest.w0 === 0 && facet.across0 < 0) ||
    (closest.w1 === 0 && facet.across1 < 0) ||
    (closest.w2 === 0 && facet.across2 < 0);
  if (onRim) {
    interpolateNormal(patch, foot);
    foot.lift = foot.normal.dot(triple<f64>(closest.dx, closest.dy, closest.dz));
  } else foot.normal.assign(probe.nx, probe.ny, probe.nz);
  foot.distance = foot.lift - bulgeAt(patch, foot);
  foot.overhang = onRim ? Math.sqrt(Math.max(closest.distance * closest.distance - foot.lift * foot.lift, 0)) : 0;
}

/** Searches the whole tool. Returns the distance to its facets, and sets the foot unless that is over `range`. */
export function locate(tool: SmoothSurface, list: Neighbourhood, node: Point, range: f64, foot: Foot): f64 {
  findClosest(tool.surface, list, node.x, node.y, node.z, tool.probe);
  const distance = tool.probe.closest.distance;
  if (tool.probe.distance > range) return distance;
  startFromClosest(tool, foot);
  if (!follow(tool, node, foot)) settleOnClosest(tool, foot);
  return distance;
}
