// The state of contact between one tool and the nodes of one part.
import { Neighbourhood } from '../../contact/kernel/neighbourhood';
import { Point, pointAt } from './algebra';
import { Friction, Slip } from './friction';
import { Foot, SmoothSurface } from './smooth-surface';

@unmanaged
export class Contact {
  /** Where the tool was last searched for this node, in the tool's frame, and how far away it was. */
  searchedX: f64;
  searchedY: f64;
  searchedZ: f64;
  clearance: f64;
  penalty: f64;
  /** From the last evaluation. */
  penetration: f64;
  pressure: f64;
  /** From the end of the last step. */
  pastPressure: f64;
  node: i32;
  diagonalBlock: usize;
  /** Zero unless the tool's motion is an unknown. */
  couplingBlock: usize;
  hasFoot: bool;
}

/** How a node at one position meets the tool. */
@unmanaged
export class NormalContact {
  x: f64;
  y: f64;
  z: f64;
  nx: f64;
  ny: f64;
  nz: f64;
  penetration: f64;
  /** 1 over the tool, falling to 0 past its rim and out of its reach. */
  fade: f64;
  /** The pressure that friction acts on. */
  grip: f64;
  /** The penalty acts. */
  closed: bool;

  get position(): Point {
    return pointAt(this, 0);
  }

  get normal(): Point {
    return pointAt(this, offsetof<NormalContact>('nx'));
  }
}

@unmanaged
export class Pair {
  tool: SmoothSurface;
  toolNode: i32;
  toolBlock: usize;
  count: i32;
  /** One of each for every node. */
  contacts: Contact;
  neighbourhoods: Neighbourhood;
  feet: Foot;
  slips: Slip;
  /** What the last tangent was made for. */
  models: NormalContact;
  /** Unless null, the same pair in a model that differs very little. This one's nodes touch where that one's do. */
  guide: Pair;
  friction: Friction;
  /** Friction also acts on this multiple of the last step's pressure, which makes a node stick. */
  holding: f64;
  /** Unless 0, one double for each node of the sheet: the distance that its mid-surface keeps from the tool. */
  offsets: usize;
  /** Contact fades out over this distance beyond the tool's rim. */
  rimWidth: f64;
  /** A node further behind the surface than this has not come through it. */
  maxPenetration: f64;

  actsOn(contact: Contact): bool {
    return contact.pressure !== 0 || this.holding * contact.pastPressure > 0;
  }

  offsetOf(contact: Contact): f64 {
    return this.offsets ? load<f64>(this.offsets + 8 * contact.node) : 0;
  }
}
