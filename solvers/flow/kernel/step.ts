// Nodal arrays hold six doubles for each node: along x, y, z and about them. Each tool is a node after the sheet's.

export const NODE_BYTES: usize = 48;
export const ROTATION: usize = 24;

/** What an evaluation does about the tangent, and about the dual variables of the primal-dual iteration. */
export const enum Tangent {
  None,
  /** The duals stay as they are. */
  Keep,
  /** The duals follow the last linearisation to the present velocities. */
  Advance,
  /** The duals become zero, which gives the secant matrix. */
  Secant,
}

/** Which nodes touch a tool, in an evaluation without a tangent. */
export const enum Touching {
  /** Those that overlap it. */
  Found,
  /** Those that did in the last tangent, even if they pull. */
  Held,
  /** The same, and the tool is the plane that it was there. */
  Linear,
}

@unmanaged
export class Step {
  duration: f64;
  /** The weight of the step's own strain rate in the growth of strain; the rest goes to the last step's. */
  implicitness: f64;
  /** How `flowVelocities` change with `velocities`. */
  extrapolation: f64;
  /** At the start of the step. */
  positions: usize;
  /** The means over the step. */
  velocities: usize;
  /** What strain rates are made of: `velocities`, carried on in time when the implicitness is below 1. */
  flowVelocities: usize;
  /** Gets the net force on each node. */
  forces: usize;
  tangent: i32;
  /** Unless 0, a correction of the velocities: the forces include the stretching that its turns bring, and no matrix is made. */
  correction: usize;
  touching: i32;
  /** The least slope of the flow stress in the tangent, against its secant. Perfect plasticity alone is singular. */
  leastSlope: f64;
  /** How much of the last tangent's correction was taken. */
  correctionShare: f64;
}
