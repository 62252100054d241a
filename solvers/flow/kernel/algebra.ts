// Triples and symmetric 3 x 3 matrices, of doubles or of lanes.
// `new` allocates nothing: a value lasts like a local variable, and `set` copies it somewhere lasting.
import { Real } from '../../backend/kernel/lanes';

/** A vector in space, or the xx, yy and xy of a plane tensor. */
@unmanaged
export class Triple<T> {
  constructor(
    public x: T,
    public y: T,
    public z: T,
  ) {}

  @operator('+') plus(b: Triple<T>): Triple<T> {
    return triple<T>(this.x + b.x, this.y + b.y, this.z + b.z);
  }
  @operator('-') minus(b: Triple<T>): Triple<T> {
    return triple<T>(this.x - b.x, this.y - b.y, this.z - b.z);
  }
  @operator('*') times(factor: T): Triple<T> {
    return triple<T>(this.x * factor, this.y * factor, this.z * factor);
  }
  /** Part by part. */
  scaledBy(b: Triple<T>): Triple<T> {
    return triple<T>(this.x * b.x, this.y * b.y, this.z * b.z);
  }
  cross(b: Triple<T>): Triple<T> {
    return triple<T>(this.y * b.z - this.z * b.y, this.z * b.x - this.x * b.z, this.x * b.y - this.y * b.x);
  }
  dot(b: Triple<T>): T {
    return this.x * b.x + this.y * b.y + this.z * b.z;
  }
  sum(): T {
    return this.x + this.y + this.z;
  }
  part(k: i32): T {
    return load<T>(changetype<usize>(this) + k * sizeof<T>());
  }
  assign(x: T, y: T, z: T): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }
  set(b: Triple<T>): void {
    this.assign(b.x, b.y, b.z);
  }
  add(b: Triple<T>, factor: T): void {
    this.assign(this.x + b.x * factor, this.y + b.y * factor, this.z + b.z * factor);
  }
}

export function triple<T>(x: T, y: T, z: T): Triple<T> {
  return new Triple<T>(x, y, z);
}

export type Vec = Triple<Real>;
export type Point = Triple<f64>;

export function uniform(value: Real): Vec {
  return triple<Real>(value, value, value);
}

@unmanaged
export class Symmetric<T> {
  xx: T;
  yy: T;
  zz: T;
  xy: T;
  yz: T;
  xz: T;

  @operator('*') times(v: Triple<T>): Triple<T> {
    return triple<T>(
      this.xx * v.x + this.xy * v.y + this.xz * v.z,
      this.xy * v.x + this.yy * v.y + this.yz * v.z,
      this.xz * v.x + this.yz * v.y + this.zz * v.z,
    );
  }
  assign(xx: T, yy: T, zz: T, xy: T, yz: T, xz: T): void {
    this.xx = xx;
    this.yy = yy;
    this.zz = zz;
    this.xy = xy;
    this.yz = yz;
    this.xz = xz;
  }
  add(b: Symmetric<T>, factor: T): void {
    this.xx += b.xx * factor;
    this.yy += b.yy * factor;
    this.zz += b.zz * factor;
    this.xy += b.xy * factor;
    this.yz += b.yz * factor;
    this.xz += b.xz * factor;
  }
  setInverse(a: Symmetric<T>): void {
    const x = triple<T>(a.yy * a.zz - a.yz * a.yz, a.xz * a.yz - a.xy * a.zz, a.xy * a.yz - a.xz * a.yy);
    const det = a.xx * x.x + a.xy * x.y + a.xz * x.z;
    const yy = a.xx * a.zz - a.xz * a.xz,
      zz = a.xx * a.yy - a.xy * a.xy;
    this.assign(x.x / det, yy / det, zz / det, x.y / det, (a.xy * a.xz - a.xx * a.yz) / det, x.z / det);
  }
  /** Adds a b' + b a'. */
  addDyads(a: Triple<T>, b: Triple<T>): void {
    this.xx += (a.x + a.x) * b.x;
    this.yy += (a.y + a.y) * b.y;
    this.zz += (a.z + a.z) * b.z;
    this.xy += a.x * b.y + a.y * b.x;
    this.yz += a.y * b.z + a.z * b.y;
    this.xz += a.x * b.z + a.z * b.x;
  }
}

/** Views of the three fields from `offset` on. */
export function vecAt<Owner>(owner: Owner, offset: usize): Vec {
  return changetype<Vec>(changetype<usize>(owner) + offset);
}

export function pointAt<Owner>(owner: Owner, offset: usize): Point {
  return changetype<Point>(changetype<usize>(owner) + offset);
}
