import { Real } from '../../../backend/kernel/lanes';

/** Von Mises and Hill48: q^2 = sx^2 + 2 p12 sx sy + p22 sy^2 + p33 sxy^2. */
@unmanaged
export class Quadratic {
  p12: Real;
  p22: Real;
  p33: Real;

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
