// The point of one triangle that is closest to a given point.
import { Facet } from './surface';

/** The point of one facet that is closest to a query point. */
@unmanaged
export class Projection {
  facet: i32;
  /** The weights of the facet's corners; exactly zero on the opposite edge. */
  w0: f64;
  w1: f64;
  w2: f64;
  /** From that point to the query point. */
  dx: f64;
  dy: f64;
  dz: f64;
  distance: f64;
}

function setWeights(into: Projection, w0: f64, w1: f64, w2: f64): void {
  into.w0 = w0;
  into.w1 = w1;
  into.w2 = w2;
}

/** Classifies the point by the triangle's Voronoi regions. `d1` and `d2` are (point - p) . e1 and . e2. */
function findWeights(facet: Facet, d1: f64, d2: f64, into: Projection): void {
  const a11 = facet.a11;
  const a12 = facet.a12;
  const a22 = facet.a22;
  const area1 = a22 * d1 - a12 * d2;
  const area2 = a11 * d2 - a12 * d1;
  const area0 = a11 * a22 - a12 * a12 - area1 - area2;
  const alongEdge0 = (d2 - d1 + a11 - a12) / (a11 + a22 - 2 * a12);
  if (area0 > 0 && area1 > 0 && area2 > 0) {
    const scale = 1 / (area0 + area1 + area2);
    setWeights(into, area0 * scale, area1 * scale, area2 * scale);
  } else if (d1 <= 0 && d2 <= 0) setWeights(into, 1, 0, 0);
  else if (d1 >= a11 && alongEdge0 <= 0) setWeights(into, 0, 1, 0);
  else if (d2 >= a22 && alongEdge0 >= 1) setWeights(into, 0, 0, 1);
  else if (area2 <= 0 && d1 >= 0 && d1 <= a11) setWeights(into, 1 - d1 / a11, d1 / a11, 0);
  else if (area1 <= 0 && d2 >= 0 && d2 <= a22) setWeights(into, 1 - d2 / a22, 0, d2 / a22);
  else setWeights(into, 0, 1 - alongEdge0, alongEdge0);
}

export function project(facet: Facet, x: f64, y: f64, z: f64, into: Projection): void {
  const rx = x - facet.px;
  const ry = y - facet.py;
  const rz = z - facet.pz;
  const d1 = rx * facet.e1x + ry * facet.e1y + rz * facet.e1z;
  const d2 = rx * facet.e2x + ry * facet.e2y + rz * facet.e2z;
  findWeights(facet, d1, d2, into);
  const dx = rx - into.w1 * facet.e1x - into.w2 * facet.e2x;
  const dy = ry - into.w1 * facet.e1y - into.w2 * facet.e2y;
  const dz = rz - into.w1 * facet.e1z - into.w2 * facet.e2z;
  into.dx = dx;
  into.dy = dy;
  into.dz = dz;
  into.distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
}
