// A flat triangle: a constant-strain membrane, with discrete Kirchhoff (DKT) bending if it is a shell (Batoz, Bathe
// and Ho, 1980). Its corners are sorted by the matrix's order of elimination, so they may turn either way.
import { Indices, Real } from '../../backend/kernel/lanes';
import { Material, MaterialPoint } from './material';

/** The mid-surface, then the top and bottom layers at each of three places in the triangle. */
export const POINTS: i32 = 7;
/** Three-point Gauss integration through the thickness. */
export const LAYER_HEIGHT: f64 = 0.3872983346207417;
export const MIDDLE_WEIGHT: f64 = 8.0 / 18;
export const LAYER_WEIGHT: f64 = 5.0 / 54;

/** One element in each lane. */
@unmanaged
export class Element {
  node0: Indices;
  node1: Indices;
  node2: Indices;
  /** The matrix block of each pair of corners. */
  block00: Indices;
  block10: Indices;
  block11: Indices;
  block20: Indices;
  block21: Indices;
  block22: Indices;
  /** The blank's `Gradients`. */
  blank1x: Real;
  blank1y: Real;
  blank2x: Real;
  blank2y: Real;
  /** It never changes, as the material is incompressible. */
  volume: Real;
  /** From the last evaluation, at the end of the step. */
  thickness: Real;
  forceXX: Real;
  forceYY: Real;
  forceXY: Real;
  momentXX: Real;
  momentYY: Real;
  momentXY: Real;
  /** From the last commit. */
  meanStrain: Real;
  peakStrain: Real;
}

@unmanaged
export class Part {
  elements: Element;
  count: i32;
  /** POINTS for each entry of `elements`. */
  points: MaterialPoint;
  material: Material;
  bends: bool;
  initialThickness: f64;
  pressure: f64;
  /** Small viscosities against what the element does not resist: a shell's drilling, and a membrane's tilting. */
  drillViscosity: f64;
  tiltViscosity: f64;
}
