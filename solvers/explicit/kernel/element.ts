// The rotation-free basic shell triangle, BST (Onate and Zarate, 2000): a constant-strain membrane whose curvature
// comes from the folds at its edges. Corners are 0, 1, 2, and edge k is opposite corner k.
// Indices 1 and 2 of a tensor refer to the edges e1 and e2 from corner 0; x and y to the material axes, which turn
// with the element. Shear strains are tensor components. Stresses are in units of Young's modulus, which keeps
// their squares within single precision in any system of units.
import { Indices, Real } from '../../backend/kernel/lanes';
import { addressOf } from '../../backend/kernel/structs';
import { Gradients } from '../../materials/kernel/polar-frame';

/** Two vectors along e1 and e2. */
@unmanaged
export class EdgePair {
  x1: Real;
  y1: Real;
  z1: Real;
  x2: Real;
  y2: Real;
  z2: Real;
}

/** One vector's width of elements of one part. */
@unmanaged
export class ElementBlock {
  /** Addresses of the corners' position and velocity records. */
  corner0: Indices;
  corner1: Indices;
  corner2: Indices;
  /** Gradients of the shape functions of corners 1 and 2 in the blank. */
  blank1x: Real;
  blank1y: Real;
  blank2x: Real;
  blank2y: Real;

  /** The current edges, as an EdgePair. */
  e1x: Real;
  e1y: Real;
  e1z: Real;
  e2x: Real;
  e2y: Real;
  e2z: Real;
  /** Their dot products, and 1 / |e1 x e2|. */
  a11: Real;
  a12: Real;
  a22: Real;
  perDoubleArea: Real;
  /** The current gradients of the shape functions. */
  b1x: Real;
  b1y: Real;
  b2x: Real;
  b2y: Real;
  /** The step's membrane strain. */
  strainXX: Real;
  strainYY: Real;
  strainXY: Real;
  volume: Real;
  /** The membrane force along the edges: corner k is held back by tension_k1 e1 + tension_k2 e2. */
  tension11: Real;
  tension12: Real;
  tension22: Real;
  /** Addresses of the records that take the corners' forces. */
  slot0: Indices;
  slot1: Indices;
  slot2: Indices;
  /** Zero if all edges carry a moment. */
  freeEdges: FreeEdges;

  get edges(): EdgePair {
    return changetype<EdgePair>(addressOf(this) + offsetof<ElementBlock>('e1x'));
  }
  get blankGradients(): Gradients {
    return changetype<Gradients>(addressOf(this) + offsetof<ElementBlock>('blank1x'));
  }
  get gradients(): Gradients {
    return changetype<Gradients>(addressOf(this) + offsetof<ElementBlock>('b1x'));
  }
}

/** A free edge turns by itself until it carries no moment. */
@unmanaged
export class FreeEdges {
  /** The share of the edge's moment that one step relieves; zero for other edges. */
  relief0: Real;
  relief1: Real;
  relief2: Real;
  /** The bending that does so in the next step. */
  bend0: Real;
  bend1: Real;
  bend2: Real;
}

/** One integration point through the thickness. */
@unmanaged
export class Layer {
  sx: Real;
  sy: Real;
  sxy: Real;
  plasticStrain: Real;
  /** The current chord of the hardening curve: yield = intercept + slope * plasticStrain, up to `chordEnd`. */
  intercept: Real;
  slope: Real;
  chordEnd: Real;
  chord: Indices;
}

/** u . A v for a symmetric A. It carries a tensor between the edges and the material axes, either way. */
export function contract(A11: Real, A12: Real, A22: Real, u1: Real, u2: Real, v1: Real, v2: Real): Real {
  return u1 * (A11 * v1 + A12 * v2) + u2 * (A12 * v1 + A22 * v2);
}

/** The squared length of edge 0. */
export function oppositeEdge(a11: Real, a12: Real, a22: Real): Real {
  return a11 - a12 + (a22 - a12);
}
