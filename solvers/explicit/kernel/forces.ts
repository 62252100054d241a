// The forces on the elements' corners. Each corner has a record of its own, which its node
// adds up later, so the sum does not depend on which thread came first.
import { component, row, scatteredRow } from '../../backend/kernel/gather';
import { Real, dot, splat, sumOfLanes } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { ElementBlock } from './element';
import { VELOCITY, cornerRow } from './geometry';
import { HingeBlock, TORQUE, twinValue } from './hinges';
import { Part } from './part';

function slotRow(block: ElementBlock, corner: usize, k: i32): usize {
  return scatteredRow(addressOf(block) + offsetof<ElementBlock>('slot0') + 16 * corner, k);
}

/** `first` and `second` hold back corners 1 and 2, and corner 0 balances them. `common` goes to all three. */
function storeRow(block: ElementBlock, k: i32, common: v128, first: v128, second: v128): void {
  v128.store(slotRow(block, 0, k), common + first + second);
  v128.store(slotRow(block, 1, k), common - first);
  v128.store(slotRow(block, 2, k), common - second);
}

/** The fourth component of a corner's record is V^2 / |e1 x e2|, from which the node gets its thickness. */
function storeForces(block: ElementBlock, hinges: HingeBlock, pressed: bool, pressure: Real): void {
  const torque0 = hinges.torque0 + twinValue(hinges, 0, TORQUE);
  const torque1 = hinges.torque1 + twinValue(hinges, 1, TORQUE) - torque0;
  const torque2 = hinges.torque2 + twinValue(hinges, 2, TORQUE) - torque0;
  const perDoubleArea = block.perDoubleArea,
    a12 = block.a12;
  const scale = perDoubleArea * perDoubleArea;
  const shear1 = scale * (a12 * torque2 - block.a22 * torque1);
  const shear2 = scale * (a12 * torque1 - block.a11 * torque2);

  const e1x = block.e1x,
    e1y = block.e1y,
    e1z = block.e1z;
  const e2x = block.e2x,
    e2y = block.e2y,
    e2z = block.e2z;
  const nx = e1y * e2z - e1z * e2y,
    ny = e1z * e2x - e1x * e2z,
    nz = e1x * e2y - e1y * e2x;
  const t11 = block.tension11,
    t12 = block.tension12,
    t22 = block.tension22;
  const f1x = t11 * e1x + t12 * e2x + shear1 * nx,
    f2x = t12 * e1x + t22 * e2x + shear2 * nx;
  const f1y = t11 * e1y + t12 * e2y + shear1 * ny,
    f2y = t12 * e1y + t22 * e2y + shear2 * ny;
  const f1z = t11 * e1z + t12 * e2z + shear1 * nz,
    f2z = t12 * e1z + t22 * e2z + shear2 * nz;

  const zero = splat(0);
  const px = pressed ? pressure * nx : zero,
    py = pressed ? pressure * ny : zero,
    pz = pressed ? pressure * nz : zero;
  const volume = block.volume;
  const w = volume * (volume * perDoubleArea);
  storeRow(block, 0, row(0, px, py, pz, w), row(0, f1x, f1y, f1z, zero), row(0, f2x, f2y, f2z, zero));
  storeRow(block, 1, row(1, px, py, pz, w), row(1, f1x, f1y, f1z, zero), row(1, f2x, f2y, f2z, zero));
  storeRow(block, 2, row(2, px, py, pz, w), row(2, f1x, f1y, f1z, zero), row(2, f2x, f2y, f2z, zero));
  storeRow(block, 3, row(3, px, py, pz, w), row(3, f1x, f1y, f1z, zero), row(3, f2x, f2y, f2z, zero));
}

export function updateForces(part: Part, from: i32, to: i32): void {
  const blocks = part.blocks,
    hinges = part.hinges;
  for (let k = from; k < to; k++) storeForces(at(blocks, k), at(hinges, k), false, splat(0));
}

function velocitySumRow(block: ElementBlock, k: usize): v128 {
  return cornerRow(block, 0, k, VELOCITY) + cornerRow(block, 1, k, VELOCITY) + cornerRow(block, 2, k, VELOCITY);
}

/** The volume that the elements sweep in unit time. */
function sweptVolumeRate(block: ElementBlock): f64 {
  const r0 = velocitySumRow(block, 0),
    r1 = velocitySumRow(block, 1);
  const r2 = velocitySumRow(block, 2),
    r3 = velocitySumRow(block, 3);
  const nx = block.e1y * block.e2z - block.e1z * block.e2y;
  const ny = block.e1z * block.e2x - block.e1x * block.e2z;
  const nz = block.e1x * block.e2y - block.e1y * block.e2x;
  const rate = dot(
    nx,
    ny,
    nz,
    component(0, r0, r1, r2, r3),
    component(1, r0, r1, r2, r3),
    component(2, r0, r1, r2, r3),
  );
  // Lanes that only pad a block have no volume.
  return sumOfLanes(rate & (block.volume > splat(0))) / 6;
}

/** `impulse` is the pressure's integral over the step just taken. */
export function updateForcesUnderPressure(part: Part, from: i32, to: i32, pressure: f64, impulse: f64): void {
  const perCorner = splat(pressure / 6);
  for (let k = from; k < to; k++) {
    storeForces(at(part.blocks, k), at(part.hinges, k), true, perCorner);
    const work = part.pressureWork + 8 * k;
    store<f64>(work, load<f64>(work) + impulse * sweptVolumeRate(at(part.blocks, k)));
  }
}
