// A flat triangle of constant strain and, if it is a shell, of constant curvature, as in Explicit. The curvature is the
// mean of that of the discrete Kirchhoff triangle (Batoz, Bathe and Ho, 1980), which makes it Morley's triangle (1971)
// with each edge's slope taken from its ends. Corners are sorted by the order of elimination, so they may turn either way.
import { Indices, Real } from '../../backend/kernel/lanes';
import { Material, MaterialPoint } from './material';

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

/** A point of the rule through the thickness, as a share of it. */
@unmanaged
export class Layer {
  depth: f64;
  weight: f64;
}

@unmanaged
export class Part {
  elements: Element;
  count: i32;
  layers: Layer;
  layerCount: i32;
  /** One for each layer of each entry of `elements`. */
  points: MaterialPoint;
  material: Material;
  bends: bool;
  initialThickness: f64;
  pressure: f64;
  /** Small viscosities against what the element does not resist: a shell's drilling, and a membrane's tilting. */
  drillViscosity: f64;
  tiltViscosity: f64;
  /** Keeps rigid elements from locking the edges that they share with flowing ones. */
  mostShearViscosity: f64;
}
