// The point of a tool that is closest to a node. The answer is always the one that trying every facet would give.
import { at } from '../../backend/kernel/structs';
import { Neighbourhood, relist } from './neighbourhood';
import { Projection, project } from './projection';
import { Surface } from './surface';

/** Where a search leaves its answer. Each thread needs its own. */
@unmanaged
export class Probe {
  /** One for each facet of the node's neighbourhood, with room for MAX_LISTED + 1. */
  projections: Projection;
  closest: Projection;
  /** Negative behind the tool's surface. Beyond the rim it is the distance from the rim, and positive. */
  distance: f64;
  /** The gradient of `distance`: a unit vector that points out of the tool. */
  nx: f64;
  ny: f64;
  nz: f64;
  beyondRim: bool;
  /** No facet outside the neighbourhood is closer than this. */
  clearance: f64;
}

function projectOnListed(surface: Surface, list: Neighbourhood, x: f64, y: f64, z: f64, probe: Probe): void {
  let closest = probe.projections;
  for (let k = 0; k < list.count; k++) {
    const projection = at(probe.projections, k);
    projection.facet = list.facet(k);
    project(at(surface.facets, projection.facet), x, y, z, projection);
    if (projection.distance < closest.distance) closest = projection;
  }
  probe.closest = closest;
  const dx = x - list.x;
  const dy = y - list.y;
  const dz = z - list.z;
  probe.clearance = list.clearance - Math.sqrt(dx * dx + dy * dy + dz * dz);
}

function setNormal(probe: Probe, x: f64, y: f64, z: f64): void {
  const scale = 1 / Math.sqrt(x * x + y * y + z * z);
  probe.nx = x * scale;
  probe.ny = y * scale;
  probe.nz = z * scale;
}

/** Sets the normal of the face, edge or vertex that holds the closest point, and tells whether it is on the rim. */
function setFeatureNormal(surface: Surface, probe: Probe): bool {
  const closest = probe.closest;
  const facet = at(surface.facets, closest.facet);
  const zeros = i32(closest.w0 === 0) + i32(closest.w1 === 0) + i32(closest.w2 === 0);
  if (zeros === 2) {
    const vertex = at(
      surface.vertices,
      closest.w0 > 0 ? facet.vertex0 : closest.w1 > 0 ? facet.vertex1 : facet.vertex2,
    );
    setNormal(probe, vertex.nx, vertex.ny, vertex.nz);
    return vertex.onRim;
  }
  const across = closest.w0 === 0 ? facet.across0 : closest.w1 === 0 ? facet.across1 : facet.across2;
  const other = zeros === 1 && across >= 0 ? at(surface.facets, across) : facet;
  setNormal(probe, facet.nx + other.nx, facet.ny + other.ny, facet.nz + other.nz);
  return zeros === 1 && across < 0;
}

function orient(surface: Surface, probe: Probe): void {
  const closest = probe.closest;
  const onRim = setFeatureNormal(surface, probe);
  const height = closest.dx * probe.nx + closest.dy * probe.ny + closest.dz * probe.nz;
  const sideways = Math.sqrt(Math.max(closest.distance * closest.distance - height * height, 0));
  // A node on a plane of symmetry projects on the rim, a little sideways where the last facet leans.
  probe.beyondRim = onRim && sideways > 0.5 * abs(height) + 1e-3 * surface.skin;
  const side: f64 = height < 0 && !probe.beyondRim ? -1 : 1;
  probe.distance = side * closest.distance;
  if (closest.distance > 1e-6 * surface.skin) setNormal(probe, side * closest.dx, side * closest.dy, side * closest.dz);
}

/** x, y, z are finite, and in the tool's frame. */
export function findClosest(surface: Surface, list: Neighbourhood, x: f64, y: f64, z: f64, probe: Probe): void {
  projectOnListed(surface, list, x, y, z, probe);
  if (list.count === 0 || probe.closest.distance > probe.clearance) {
    relist(surface, list, x, y, z, probe.projections);
    projectOnListed(surface, list, x, y, z, probe);
  }
  orient(surface, probe);
}
