// Barlat and Lian's criterion (Int. J. Plasticity 5, 1989): 2 q^m = a |K1 + K2|^m + a |K1 - K2|^m + (2 - a) |2 K2|^m,
// where K1 = (sx + h sy) / 2 and K2^2 = ((sx - h sy) / 2)^2 + (b sxy)^2.
import { Real, abs, max, splat, sqrt } from '../../backend/kernel/lanes';
import { power } from '../../backend/kernel/power';

// Globals belong to one thread.
let flowY: Real = v128.splat<i32>(0);
let flowXY: Real = v128.splat<i32>(0);

@unmanaged
export class BarlatLian {
  a: f64;
  b: f64;
  h: f64;
  m: f64;

  prepare(): void {}

  /** sign(x) |x|^(m - 1) */
  private oddPower(x: Real): Real {
    return power(abs(x), splat(this.m) - splat(1)) | (x & splat(-0.0));
  }

  flowX(sx: Real, sy: Real, sxy: Real): Real {
    const half = splat(0.5),
      a = splat(this.a),
      b2 = splat(this.b * this.b),
      h = splat(this.h);
    const k1 = half * (sx + h * sy);
    const difference = half * (sx - h * sy);
    const k2 = sqrt(difference * difference + b2 * sxy * sxy + splat(1e-30));
    // Scaled by the largest of the three terms, no power can overflow.
    const size = max(abs(k1), k2) + k2;
    const u = (k1 + k2) / size,
      v = (k1 - k2) / size,
      w = (k2 + k2) / size;
    const du = a * this.oddPower(u);
    const dv = a * this.oddPower(v);
    const dw = (splat(2) - a) * this.oddPower(w);
    const mean = half * (du * u + dv * v + dw * w);
    const scale = half * size * power(mean, splat(2) / splat(this.m) - splat(1));
    const byK1 = scale * (du + dv);
    const byK2 = (scale * (du - dv + dw + dw)) / k2;
    flowY = half * h * (byK1 - byK2 * difference);
    flowXY = byK2 * b2 * sxy;
    return half * (byK1 + byK2 * difference);
  }

  flowY(_sx: Real, _sy: Real): Real {
    return flowY;
  }

  flowXY(_sxy: Real): Real {
    return flowXY;
  }
}
