const PIECES_PER_UNIT = 8;
const REACH = 6;
const TERMS = 8;
const TOLERANCE = 1e-12;

const ANGLES = Array.from({ length: TERMS }, (_, node) => (Math.PI * (node + 0.5)) / TERMS);
const PIECE = { unknown: 0, fitted: 1, exact: 2 };

/**
 * Speeds up a costly smooth function of a standard normal value with Chebyshev pieces, each fitted on first use.
 * Far tails, and pieces that miss twelve digits, use the function itself.
 */
export class Tabulated {
  private readonly pieces = new Uint8Array(2 * REACH * PIECES_PER_UNIT + 1);
  private readonly coefficients = new Float64Array(TERMS * this.pieces.length);

  constructor(private readonly exact: (u: number) => number) {}

  at(u: number): number {
    if (!(Math.abs(u) < REACH)) return this.exact(u);
    const position = (u + REACH) * PIECES_PER_UNIT;
    const piece = position | 0;
    if (this.pieces[piece] === PIECE.unknown) this.fit(piece);
    return this.pieces[piece] === PIECE.fitted ? this.series(piece, 2 * (position - piece) - 1) : this.exact(u);
  }

  /** By Clenshaw's recurrence, for `t` from -1 to 1. */
  private series(piece: number, t: number): number {
    let current = 0;
    let previous = 0;
    for (let term = TERMS - 1; term > 0; term--) {
      const next = this.coefficients[piece * TERMS + term] - previous + 2 * t * current;
      previous = current;
      current = next;
    }
    return this.coefficients[piece * TERMS] / 2 + t * current - previous;
  }

  private fit(piece: number): void {
    const exactAt = (t: number): number => this.exact((piece + (t + 1) / 2) / PIECES_PER_UNIT - REACH);
    const values = ANGLES.map((angle) => exactAt(Math.cos(angle)));
    for (let term = 0; term < TERMS; term++) {
      const sum = values.reduce((total, value, node) => total + value * Math.cos(term * ANGLES[node]), 0);
      this.coefficients[piece * TERMS + term] = (2 / TERMS) * sum;
    }
    // The error of a Chebyshev fit peaks at the ends.
    const fits = [-1, 1].every((t) => Math.abs(this.series(piece, t) / exactAt(t) - 1) < TOLERANCE);
    this.pieces[piece] = fits ? PIECE.fitted : PIECE.exact;
  }
}
