import { addScaled, innerProduct } from '../../src/maths/long-vectors.js';

/**
 * Anderson's acceleration of the iteration x -> x + correction(x). On a linear problem it is GMRES, so it supplies
 * what the symmetric tangent leaves out, from residuals alone.
 */
export class Anderson {
  /** Orthonormal changes of the weighted correction, and the changes of x + correction that go with them. */
  private readonly changes: Float64Array[];
  private readonly moves: Float64Array[];
  private readonly weighted: Float64Array;
  private count = 0;
  private hasLast = false;

  constructor(
    private readonly weights: Float64Array,
    private readonly depth: number,
  ) {
    const vectors = (): Float64Array[] => Array.from({ length: depth + 1 }, () => new Float64Array(weights.length));
    [this.changes, this.moves] = [vectors(), vectors()];
    this.weighted = new Float64Array(weights.length);
  }

  forget(): void {
    this.count = 0;
    this.hasLast = false;
  }

  /** Replaces x by the next iterate. */
  advance(x: Float64Array, correction: Float64Array): void {
    const { weights, weighted, changes, moves } = this;
    for (let k = 0; k < x.length; k++) weighted[k] = weights[k] * correction[k];
    addScaled(x, 1, correction, x);
    if (this.count === this.depth) this.forget();
    if (this.hasLast) this.learn(x);
    changes[this.count].set(weighted);
    moves[this.count].set(x);
    this.hasLast = true;
    for (let k = 0; k < this.count; k++) addScaled(x, -innerProduct(changes[k], weighted), moves[k], x);
  }

  private learn(target: Float64Array): void {
    const { changes, moves, count } = this;
    const change = addScaled(changes[count], -1, this.weighted, changes[count]);
    const move = addScaled(moves[count], -1, target, moves[count]);
    const before = innerProduct(change, change);
    for (let k = 0; k < count; k++) {
      const overlap = innerProduct(changes[k], change);
      addScaled(change, -overlap, changes[k], change);
      addScaled(move, -overlap, moves[k], move);
    }
    const after = innerProduct(change, change);
    if (!(after > 1e-10 * before)) return;
    const shrink = 1 / Math.sqrt(after) - 1;
    addScaled(change, shrink, change, change);
    addScaled(move, shrink, move, move);
    this.count++;
  }
}
