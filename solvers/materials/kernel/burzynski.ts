// Burzynski's criterion, for metal that yields at k1 times its tensile stress in compression, and at k1 k2 times in
// equibiaxial compression: q = pressure (sx + sy) + sqrt(p11 (sx^2 + sy^2) + 2 p12 sx sy + p33 sxy^2).
// Source: NUMPRESS-Explicit's theory manual.
import { Real, splat, sqrt } from '../../backend/kernel/lanes';

// Globals belong to one thread.
let flowY: Real = v128.splat<i32>(0);
let flowXY: Real = v128.splat<i32>(0);

@unmanaged
export class Burzynski {
  pressure: Real;
  p11: Real;
  p12: Real;
  p33: Real;
  k1: f64;
  k2: f64;

  prepare(): void {
    const k1 = this.k1,
      k2 = this.k2;
    const r = 2 - 1 / (k1 * (k2 * k2)) - 2 / k2 + 2 / (k1 * k2);
    const pressure = (k1 - 1) / (2 * k1);
    this.pressure = splat(pressure);
    this.p11 = splat(pressure * pressure + 1 / k1);
    this.p12 = splat(pressure * pressure - r / (2 * k1));
    this.p33 = splat((2 + r) / k1);
  }

  flowX(sx: Real, sy: Real, sxy: Real): Real {
    const nx = this.p11 * sx + this.p12 * sy;
    const ny = this.p12 * sx + this.p11 * sy;
    const nxy = this.p33 * sxy;
    const root = sqrt(sx * nx + sy * ny + sxy * nxy + splat(1e-30));
    const q = this.pressure * (sx + sy) + root;
    const scale = q / root;
    flowY = this.pressure * q + scale * ny;
    flowXY = scale * nxy;
    return this.pressure * q + scale * nx;
  }

  flowY(_sx: Real, _sy: Real): Real {
    return flowY;
  }

  flowXY(_sxy: Real): Real {
    return flowXY;
  }
}
