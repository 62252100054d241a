// Rounding spoils a factor first in the matrix's softest motions. A uniform load brings those out, and its work on the
// solution must equal the energy x' A x.
import { COLUMN_BYTES, Factor, TILE_BYTES, entryOf } from './layout';

/** `y' block x` */
function product(y: usize, block: usize, x: usize): f64 {
  let top = f64x2.splat(0);
  let middle = top;
  let bottom = top;
  for (const end = x + COLUMN_BYTES; x < end; x += 8, block += COLUMN_BYTES) {
    const weight = v128.load64_splat(x);
    top = f64x2.add(top, f64x2.mul(v128.load(block), weight));
    middle = f64x2.add(middle, f64x2.mul(v128.load(block, 16), weight));
    bottom = f64x2.add(bottom, f64x2.mul(v128.load(block, 32), weight));
  }
  const ends = f64x2.add(f64x2.mul(top, v128.load(y)), f64x2.mul(bottom, v128.load(y, 32)));
  const sum = f64x2.add(ends, f64x2.mul(middle, v128.load(y, 16)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** `x' block x`, from the block's lower half. */
function square(block: usize, x: usize): f64 {
  let sum: f64 = 0;
  for (let j: usize = 0; j < COLUMN_BYTES; j += 8, block += COLUMN_BYTES) {
    let below: f64 = 0;
    for (let i = j + 8; i < COLUMN_BYTES; i += 8) below += load<f64>(block + i) * load<f64>(x + i);
    sum += (load<f64>(block + j) * load<f64>(x + j) + 2 * below) * load<f64>(x + j);
  }
  return sum;
}

export function setTestLoad(factor: Factor): void {
  for (let node = 0; node < factor.nodeCount; node++) {
    const scales = factor.scales + node * COLUMN_BYTES;
    for (let k: usize = 0; k < COLUMN_BYTES; k += 16)
      v128.store(factor.valuesOf(0, node) + k, f64x2.div(f64x2.splat(1), v128.load(scales + k)));
  }
}

/** From the solution for the test load, the share by which work and energy differ. */
export function findEnergyError(factor: Factor): f64 {
  let work: f64 = 0;
  let energy: f64 = 0;
  for (let node = 0; node < factor.nodeCount; node++) {
    const x = factor.valuesOf(0, node);
    const scales = factor.scales + node * COLUMN_BYTES;
    for (let k: usize = 0; k < COLUMN_BYTES; k += 8) work += load<f64>(x + k) / load<f64>(scales + k);
    const first = entryOf(factor.columnStarts, node);
    const diagonal = factor.blocks + first * TILE_BYTES;
    energy += factor.across ? product(x, diagonal, x) : square(diagonal, x);
    for (let k = first + 1; k < entryOf(factor.columnStarts, node + 1); k++) {
      const y = factor.valuesOf(0, entryOf(factor.blockRows, k));
      const block = factor.blocks + k * TILE_BYTES;
      const below = product(y, block, x);
      energy += below + (factor.across ? product(x, block + factor.across, y) : below);
    }
  }
  return Math.abs(energy / work - 1);
}
