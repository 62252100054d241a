// A rigid tool's surface in its own frame, as ../tool-surface.ts builds it. All in double precision.

/** The triangle with corners p, p + e1 and p + e2, numbered 0, 1 and 2. */
@unmanaged
export class Facet {
  px: f64;
  py: f64;
  pz: f64;
  e1x: f64;
  e1y: f64;
  e1z: f64;
  e2x: f64;
  e2y: f64;
  e2z: f64;
  /** The dot products of e1 and e2. */
  a11: f64;
  a12: f64;
  a22: f64;
  nx: f64;
  ny: f64;
  nz: f64;
  /** The height of each corner over the opposite edge. */
  height0: f64;
  height1: f64;
  height2: f64;
  vertex0: i32;
  vertex1: i32;
  vertex2: i32;
  /** The facet across the edge opposite each corner, or -1 at the tool's rim. */
  across0: i32;
  across1: i32;
  across2: i32;
}

@unmanaged
export class Vertex {
  /** The mean of the facets' normals, weighted by their angles here. It tells front from back at any corner. */
  nx: f64;
  ny: f64;
  nz: f64;
  onRim: bool;
}

/** A node of the bounding-box tree. */
@unmanaged
export class Box {
  minX: f64;
  minY: f64;
  minZ: f64;
  maxX: f64;
  maxY: f64;
  maxZ: f64;
  /** A leaf's first entry in `Surface.order`; else the first of two adjacent child boxes. */
  first: i32;
  /** A leaf's facets; else 0. */
  count: i32;
}

@unmanaged
export class Surface {
  facets: Facet;
  vertices: Vertex;
  boxes: Box;
  /** i32 facet numbers, leaf after leaf. */
  order: usize;
  /** A search lists the facets up to this much further than the closest. */
  skin: f64;
}
