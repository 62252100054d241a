import { Real, abs, max, splat, sqrt } from '../../../backend/kernel/lanes';
import { power } from '../../../backend/kernel/power';

// Globals belong to one thread.
let flowY: Real = v128.splat<i32>(0);
let flowXY: Real = v128.splat<i32>(0);

/** 2 q^M = a |K1 + K2|^M + a |K1 - K2|^M + (2 - a) |2 K2|^M. */
@unmanaged
export class BarlatLian {
  a: Real;
  b2: Real;
  h: Real;
  m: Real;

  /** sign(x) |x|^(M - 1) */
  private oddPower(x: Real): Real {
    return power(abs(x), this.m - splat(1)) | (x & splat(-0.0));
  }

  flowX(sx: Real, sy: Real, sxy: Real): Real {
    const half = splat(0.5);
    const k1 = half * (sx + this.h * sy);
    const difference = half * (sx - this.h * sy);
    const k2 = sqrt(difference * difference + this.b2 * sxy * sxy + splat(1e-30));
    // Scaled by the largest of the three terms, no power can overflow.
    const size = max(abs(k1), k2) + k2;
    const u = (k1 + k2) / size,
      v = (k1 - k2) / size,
      w = (k2 + k2) / size;
    const du = this.a * this.oddPower(u);
    const dv = this.a * this.oddPower(v);
    const dw = (splat(2) - this.a) * this.oddPower(w);
    const mean = half * (du * u + dv * v + dw * w);
    const scale = half * size * power(mean, splat(2) / this.m - splat(1));
    const byK1 = scale * (du + dv);
    const byK2 = (scale * (du - dv + dw + dw)) / k2;
    flowY = half * this.h * (byK1 - byK2 * difference);
    flowXY = byK2 * this.b2 * sxy;
    return half * (byK1 + byK2 * difference);
  }

  flowY(_sx: Real, _sy: Real): Real {
    return flowY;
  }

  flowXY(_sxy: Real): Real {
    return flowXY;
  }
}
