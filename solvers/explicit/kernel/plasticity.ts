// Associated flow with isotropic hardening, in plane stress. A trial stress returns to the yield surface by cutting
// planes (Ortiz and Simo, 1986): with the direction of flow m, the elasticity D and the hardening slope H, each takes
// a multiplier (q - yield) q / (m . D m + H q^2) of D m off. One plane serves for the small increments of an ordinary step.
import { LANES, Mask, Real, any, laneBits, min, splat, sqrt, withLane } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { Layer } from './element';
import { Chord, Part } from './part';

/** One plane leaves an error of about the square of the overshoot, so it serves while yield / q is above this. */
const ONE_PLANE_RATIO: f64 = 0.97;

/**
 * Stores the stress returned from a trial one, and marks the lanes that need `finishReturn`: those with a large
 * overshoot, and those that pass the end of their chord. Unless `careful`, those lanes keep the trial stress.
 */
export function cutOnePlane<Criterion>(
  criterion: Criterion,
  part: Part,
  layer: Layer,
  sx: Real,
  sy: Real,
  sxy: Real,
  careful: bool,
): Mask {
  const mx = criterion.flowX(sx, sy, sxy);
  const my = criterion.flowY(sx, sy);
  const mxy = criterion.flowXY(sxy);
  const q2 = sx * mx + sy * my + sxy * mxy;
  const strain = layer.plasticStrain,
    slope = layer.slope;
  const yieldStress = layer.intercept + slope * strain;
  const yields = q2 > yieldStress * yieldStress;
  if (!any(yields)) {
    layer.sx = sx;
    layer.sy = sy;
    layer.sxy = sxy;
    return yields;
  }
  const q = sqrt(q2);
  const d11 = part.d11,
    d12 = part.d12;
  const dx = d11 * mx + d12 * my,
    dy = d12 * mx + d11 * my,
    dxy = part.d33 * mxy;
  const compliance = splat(1) / (mx * dx + my * dy + (mxy * dxy + slope * q2));
  // The plastic strain is multiplier * m, and its equivalent is multiplier * q.
  const wanted = (q - yieldStress) * (q * compliance);
  const toChordEnd = layer.chordEnd - strain;
  const unfinished = yields & ((wanted * q > toChordEnd) | (yieldStress < splat(ONE_PLANE_RATIO) * q));
  const multiplier = careful ? min(wanted, toChordEnd / q) & yields : v128.andnot(wanted & yields, unfinished);
  layer.sx = sx - multiplier * dx;
  layer.sy = sy - multiplier * dy;
  layer.sxy = sxy - multiplier * dxy;
  layer.plasticStrain = strain + multiplier * q;
  return unfinished;
}

export function chordOf(part: Part, layer: Layer, k: i32): Chord {
  return at(part.chords, load<i32>(addressOf(layer) + offsetof<Layer>('chord') + 4 * k));
}

function leaveFinishedChords(part: Part, layer: Layer): void {
  // The strain may stop a rounding error short of the chord's end.
  const finished = laneBits(layer.plasticStrain * splat(1 + 1e-6) >= layer.chordEnd);
  for (let k = 0; k < LANES; k++) {
    if (!(finished & (1 << k))) continue;
    const index = addressOf(layer) + offsetof<Layer>('chord') + 4 * k;
    store<i32>(index, load<i32>(index) + 1);
    const chord = chordOf(part, layer, k);
    layer.intercept = withLane(layer.intercept, k, chord.intercept);
    layer.slope = withLane(layer.slope, k, chord.slope);
    layer.chordEnd = withLane(layer.chordEnd, k, chord.end);
  }
}

/** Only a run that is blowing up needs more. */
const MAX_PLANES: i32 = 5000;

/** Goes on with large increments, and with those that pass the end of a chord. */
export function finishReturn<Criterion>(criterion: Criterion, part: Part, layer: Layer): void {
  for (let plane = 0; plane < MAX_PLANES; plane++) {
    leaveFinishedChords(part, layer);
    if (!any(cutOnePlane(criterion, part, layer, layer.sx, layer.sy, layer.sxy, true))) return;
  }
}

/** In place of a criterion, for a material that never yields. */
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
