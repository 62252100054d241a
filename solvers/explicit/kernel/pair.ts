// The state of contact between one tool and the sheet. Near each node the tool is a plane, which holds within a
// small ball: vector code presses the nodes on their planes, and the search runs only for a node that leaves its ball.
import { Neighbourhood } from '../../contact/kernel/neighbourhood';
import { Surface } from '../../contact/kernel/surface';
import { Mask, Real } from '../../backend/kernel/lanes';
import { ToolAxis } from './tool';

/** One for each node block. Places are in the tool's frame. */
@unmanaged
export class ContactPlane {
  /** The ball's centre, the signed distance from there to the tool, and its gradient. */
  x: Real;
  y: Real;
  z: Real;
  distance: Real;
  radius: Real;
  nx: Real;
  ny: Real;
  nz: Real;
  /** How deep the node started inside the tool. That much carries no force at first, and then less and less. */
  overlap: Real;
  /** Clear for a node that is behind the tool, or not in the pair. */
  seen: Mask;
  frictionX: Real;
  frictionY: Real;
  frictionZ: Real;
  /** While `touching`: the share of the trial friction force that Coulomb's cone left. 1 sticks, 0 is out of contact. */
  sticking: Real;
  touching: bool;
}

@unmanaged
export class Pair {
  normalPenalty: Real;
  tangentPenalty: Real;
  /** The stiffest spring for each unit of a node's mass that the time step bears. */
  stiffnessPerMass: Real;
  /** Twice the fraction of critical damping. */
  damping: Real;
  friction: Real;
  /** The share of `ContactPlane.overlap` that still carries no force, and what each step takes from it. */
  overlapShare: f64;
  easingPerStep: f64;
  maxPenetration: f64;
  surface: Surface;
  /** The tool's x, y and z. */
  axes: ToolAxis;
  planes: ContactPlane;
  /** One for each node. */
  neighbourhoods: Neighbourhood;
  /** One for each group of node blocks. */
  forces: PairForce;
  /** Set when a node meets the tool from behind, or is given up as too deep. */
  metFromBehind: bool;
  sankTooDeep: bool;
  /** From `surveyPair`: the deepest penetration (negative: the least gap), and the closed springs' stiffness. */
  deepest: f64;
  stiffness: f64;
}

/** Of a tool on a group of nodes. */
@unmanaged
export class PairForce {
  x: Real;
  y: Real;
  z: Real;
}
