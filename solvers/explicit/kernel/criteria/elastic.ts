import { Real, splat } from '../../../backend/kernel/lanes';

/** Never yields: the material after DEATHT. */
@unmanaged
export class Elastic {
  flowX(_sx: Real, _sy: Real, _sxy: Real): Real {
    return splat(0);
  }

  flowY(_sx: Real, _sy: Real): Real {
    return splat(0);
  }

  flowXY(_sxy: Real): Real {
    return splat(0);
  }
}
