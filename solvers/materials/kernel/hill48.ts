// Hill's quadratic criterion (Proc. R. Soc. A 193, 1948), from the r-values at 0, 45 and 90 degrees to x:
// q^2 = sx^2 + 2 p12 sx sy + p22 sy^2 + p33 sxy^2. With all three 1 it is that of Huber and von Mises.
import { Real, splat } from '../../backend/kernel/lanes';

@unmanaged
export class Hill48 {
  p12: Real;
  p22: Real;
  p33: Real;
  r0: f64;
  r45: f64;
  r90: f64;

  prepare(): void {
    const r0 = this.r0,
      r90 = this.r90;
    this.p12 = splat(-r0 / (1 + r0));
    this.p22 = splat((r0 * (1 + r90)) / (r90 * (1 + r0)));
    this.p33 = splat(((1 + 2 * this.r45) * (r0 + r90)) / (r90 * (1 + r0)));
  }

  flowX(sx: Real, sy: Real, _sxy: Real): Real {
    return sx + this.p12 * sy;
  }

  flowY(sx: Real, sy: Real): Real {
    return this.p12 * sx + this.p22 * sy;
  }

  flowXY(sxy: Real): Real {
    return this.p33 * sxy;
  }
}
