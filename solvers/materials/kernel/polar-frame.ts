// The material axes of a triangle turn with the rotation R of the polar decomposition F = R U. Along them, the gradients
// of its shape functions are B U^-1, for the blank's gradients B. In two dimensions U^-1 is a multiple of I + J C^-1,
// and the multiple follows from the gradients' determinant, which is 1 / |e1 x e2| for the edges e1, e2 from corner 0.
import { Real, splat, sqrt } from '../../backend/kernel/lanes';

/** Of the shape functions of corners 1 and 2, along the material axes. */
@unmanaged
export class Gradients {
  constructor(
    public x1: Real,
    public y1: Real,
    public x2: Real,
    public y2: Real,
  ) {}
}

/**
 * `a11`, `a12` and `a22` are the edges' dot products. Where the corners go clockwise, `doubleArea` must be negative, and
 * the gradients come out negated.
 */
export function turnGradients(
  blank: Gradients,
  a11: Real,
  a12: Real,
  a22: Real,
  doubleArea: Real,
  into: Gradients,
): void {
  const B1x = blank.x1,
    B1y = blank.y1,
    B2x = blank.x2,
    B2y = blank.y2;
  const b1x = doubleArea * B1x + (a22 * B2y + a12 * B1y);
  const b1y = doubleArea * B1y - (a22 * B2x + a12 * B1x);
  const b2x = doubleArea * B2x - (a12 * B2y + a11 * B1y);
  const b2y = doubleArea * B2y + (a12 * B2x + a11 * B1x);
  const scale = splat(1) / sqrt((b1x * b2y - b1y * b2x) * doubleArea);
  into.x1 = b1x * scale;
  into.y1 = b1y * scale;
  into.x2 = b2x * scale;
  into.y2 = b2y * scale;
}
