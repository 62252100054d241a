// The elements of one material, and what they share.
import { Real } from '../../backend/kernel/lanes';
import { Criterion } from '../../materials/kernel/criteria';
import { ElementBlock, Layer } from './element';
import { HingeBlock } from './hinges';

/** A Gauss point through the thickness. Depths run from -1/2 to 1/2, and weights add up to 1. */
@unmanaged
export class GaussPoint {
  depth: Real;
  weight: Real;
}

/** One straight piece of a hardening curve, as in `Layer`. */
@unmanaged
export class Chord {
  intercept: f64;
  slope: f64;
  end: f64;
  /** The plastic work per volume is this + intercept * strain + slope * strain^2 / 2. */
  workOffset: f64;
}

/** The elements of one material. */
@unmanaged
export class Part {
  young: Real;
  /** Plane-stress elasticity over Young's modulus. d33 is G, for engineering shear. */
  d11: Real;
  d12: Real;
  d33: Real;
  blocks: ElementBlock;
  hinges: HingeBlock;
  blockCount: i32;
  /** `layerCount` for each block in turn. */
  layers: Layer;
  gaussPoints: GaussPoint;
  layerCount: i32;
  criterion: Criterion;
  /** Set after DEATHT, and while the sheet settles. */
  isElastic: bool;
  chords: Chord;
  /** The squared speed of sound at the true density. */
  soundSpeed2: f64;
  /** One for each element block. */
  limits: StepLimit;
  /** The address of the pressure at the start of each step of the batch, and at its end; or zero. */
  pressure: usize;
  /** One f64 for each element block: the work that the pressure has done there. */
  pressureWork: usize;
}

@unmanaged
export class StepLimit {
  /** The element's time step at its true mass. */
  step: Real;
  /** Its mass over its true mass. */
  massFactor: Real;
  /** How much the weights of its folds may raise its highest bending frequency. */
  foldGain: Real;
}
