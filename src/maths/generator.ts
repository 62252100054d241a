import { xoroshiro128plus, xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

/** The only source of chance in a study, so that a seed repeats it. */
export class Generator {
  private constructor(private readonly source: RandomGenerator) {}

  static fromSeed(seed: number): Generator {
    const source = xoroshiro128plus(seed | 0);
    // The first draws after seeding are poor.
    source.jump();
    return new Generator(source);
  }

  /** An independent stream: how much is drawn from it does not change what this one gives. */
  split(): Generator {
    return new Generator(xoroshiro128plusFromState(Array.from({ length: 4 }, () => this.source.next())));
  }

  /** 32 random bits, unsigned. */
  bits(): number {
    return this.source.next() >>> 0;
  }

  /** Strictly between 0 and 1, in steps of 2^-52. */
  uniform(): number {
    return ((this.source.next() >>> 6) * 0x4000000 + (this.source.next() >>> 6) + 0.5) / 0x10000000000000;
  }

  /** A whole number from 0 to `count - 1`. */
  index(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  uniforms(count: number): Float64Array {
    const values = new Float64Array(count);
    for (let row = 0; row < count; row++) values[row] = this.uniform();
    return values;
  }
}
