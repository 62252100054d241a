import { dot, norm, scaled, squaredDistance, vectorOf, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { normalPoint } from '../../designs/normal-points.js';

/** A normal density with one standard deviation along the line from the origin to its centre, and another across. */
export class Gaussian {
  private readonly direction: Vector;
  private readonly distance: number;
  private readonly logHeight: number;

  constructor(
    readonly centre: Vector,
    private readonly along = 1,
    private readonly across = along,
  ) {
    this.distance = norm(centre);
    this.direction =
      this.distance > 0 ? scaled(centre, 1 / this.distance) : vectorOf(centre.length, (axis) => Number(axis === 0));
    this.logHeight = -Math.log(along) - (centre.length - 1) * Math.log(across);
  }

  /** The squared distances from the centre, along and across. */
  offsets(u: Vector): [number, number] {
    const along = (dot(u, this.direction) - this.distance) ** 2;
    return [along, squaredDistance(u, this.centre) - along];
  }

  /** Without the factor that all normal densities share. Takes the point's squared length too. */
  logDensity(u: Vector, squared: number): number {
    const along = dot(u, this.direction);
    const off = (along - this.distance) / this.along;
    return this.logHeight - 0.5 * (off * off + (squared - along * along) / (this.across * this.across));
  }

  draw(generator: Generator): Vector {
    const u = normalPoint(this.centre.length, generator);
    const shift = this.distance + (this.along - this.across) * dot(u, this.direction);
    for (let axis = 0; axis < u.length; axis++) u[axis] = this.across * u[axis] + shift * this.direction[axis];
    return u;
  }
}

export interface Component {
  gaussian: Gaussian;
  share: number;
}

/** A density to draw from in place of the standard normal one. */
export class Mixture {
  readonly components: readonly Component[];

  /** The shares may have any sum. */
  constructor(components: readonly Component[]) {
    const total = components.reduce((sum, { share }) => sum + share, 0);
    this.components = components
      .filter(({ share }) => share > 0)
      .map(({ gaussian, share }) => ({ gaussian, share: share / total }));
  }

  /** Reaches `beta` in every direction. A share of it bounds the weights, and finds what the rest has missed. */
  static wide(dimension: number, beta: number): Mixture {
    const gaussian = new Gaussian(new Float64Array(dimension), Math.sqrt(1 + beta ** 2 / dimension));
    return new Mixture([{ gaussian, share: 1 }]);
  }

  static blend(...mixtures: [Mixture, number][]): Mixture {
    return new Mixture(
      mixtures.flatMap(([{ components }, factor]) =>
        components.map(({ gaussian, share }) => ({ gaussian, share: share * factor })),
      ),
    );
  }

  draw(count: number, generator: Generator): Vector[] {
    return Array.from({ length: count }, () => {
      let left = generator.uniform();
      return (this.components.find(({ share }) => (left -= share) < 0) ?? this.components[0]).gaussian.draw(generator);
    });
  }

  /** The standard normal density over this one. */
  weight(u: Vector): number {
    const squared = dot(u, u);
    let ratio = 0;
    for (const { gaussian, share } of this.components)
      ratio += share * Math.exp(gaussian.logDensity(u, squared) + 0.5 * squared);
    return 1 / ratio;
  }
}
