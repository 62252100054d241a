// The layers' stresses and their resultants. Blocks go through three short loops, a tile at a time: the processor
// overlaps the turns of a short loop, but would wait on each square root in one long one.
import { Real, any, splat } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { withCriterion } from '../../materials/kernel/criteria';
import { ElementBlock, contract, oppositeEdge } from './element';
import { HingeBlock, CORRECTION, twinValue } from './hinges';
import { Part } from './part';
import { Elastic, cutOnePlane, finishReturn } from './plasticity';

/** The elastic stress increment at a depth z is stretch + z * bending. There is one for each block of a tile. */
@unmanaged
export class Increment {
  stretchX: Real;
  stretchY: Real;
  stretchXY: Real;
  bendingX: Real;
  bendingY: Real;
  bendingXY: Real;
}

/** Curvature times thickness is the sum over the edges of bend_k b_k (x) b_k, where b_0 = -b_1 - b_2. */
function findIncrement(part: Part, block: ElementBlock, hinges: HingeBlock, into: Increment): void {
  const lever = splat(4) * block.volume;
  let bend0 = lever * (hinges.share0 - twinValue(hinges, 0, CORRECTION));
  let bend1 = lever * (hinges.share1 - twinValue(hinges, 1, CORRECTION));
  let bend2 = lever * (hinges.share2 - twinValue(hinges, 2, CORRECTION));
  const free = block.freeEdges;
  if (addressOf(free)) {
    bend0 += free.bend0;
    bend1 += free.bend1;
    bend2 += free.bend2;
  }
  const b1x = block.b1x,
    b1y = block.b1y,
    b2x = block.b2x,
    b2y = block.b2y;
  const kxx = contract(bend0 + bend1, bend0, bend0 + bend2, b1x, b2x, b1x, b2x);
  const kxy = contract(bend0 + bend1, bend0, bend0 + bend2, b1y, b2y, b1x, b2x);
  const kyy = contract(bend0 + bend1, bend0, bend0 + bend2, b1y, b2y, b1y, b2y);
  const d11 = part.d11,
    d12 = part.d12,
    shear = d11 - d12;
  const exx = block.strainXX,
    eyy = block.strainYY;
  into.stretchX = d11 * exx + d12 * eyy;
  into.stretchY = d12 * exx + d11 * eyy;
  into.stretchXY = shear * block.strainXY;
  into.bendingX = d11 * kxx + d12 * kyy;
  into.bendingY = d12 * kxx + d11 * kyy;
  into.bendingXY = shear * kxy;
}

function findIncrements(part: Part, from: i32, count: i32, tile: Increment): void {
  const blocks = at(part.blocks, from),
    hinges = at(part.hinges, from);
  for (let k = 0; k < count; k++) findIncrement(part, at(blocks, k), at(hinges, k), at(tile, k));
}

function updateLayers<Criterion>(criterion: Criterion, part: Part, from: i32, count: i32, tile: Increment): void {
  const layerCount = part.layerCount;
  let unfinished = 0;
  for (let z = 0; z < layerCount; z++) {
    const depth = at(part.gaussPoints, z).depth;
    const layers = at(part.layers, from * layerCount + z);
    for (let k = 0; k < count; k++) {
      const layer = at(layers, k * layerCount),
        increment = at(tile, k);
      const sx = layer.sx + increment.stretchX + depth * increment.bendingX;
      const sy = layer.sy + increment.stretchY + depth * increment.bendingY;
      const sxy = layer.sxy + increment.stretchXY + depth * increment.bendingXY;
      unfinished |= i32(any(cutOnePlane(criterion, part, layer, sx, sy, sxy, false))) << k;
    }
    for (; unfinished; unfinished &= unfinished - 1)
      finishReturn(criterion, part, at(layers, ctz(unfinished) * layerCount));
  }
}

/** The bending that would undo the moment M across an edge, were the element elastic. */
function relievingBend(part: Part, block: ElementBlock, moment: Real, squaredLength: Real): Real {
  const squaredGradient = squaredLength * block.perDoubleArea * block.perDoubleArea;
  return (splat(-12) * moment) / (part.d11 * squaredGradient * squaredGradient);
}

function sumLayers(part: Part, from: i32, count: i32): void {
  const layerCount = part.layerCount,
    gaussPoints = part.gaussPoints;
  for (let k = from; k < from + count; k++) {
    // The mean stress, and its first moment.
    let Nx = splat(0),
      Ny = Nx,
      Nxy = Nx,
      Mx = Nx,
      My = Nx,
      Mxy = Nx;
    const layers = at(part.layers, k * layerCount);
    for (let z = 0; z < layerCount; z++) {
      const layer = at(layers, z);
      const weight = at(gaussPoints, z).weight,
        depth = at(gaussPoints, z).depth;
      const sx = weight * layer.sx,
        sy = weight * layer.sy,
        sxy = weight * layer.sxy;
      Nx += sx;
      Ny += sy;
      Nxy += sxy;
      Mx += depth * sx;
      My += depth * sy;
      Mxy += depth * sxy;
    }
    const block = at(part.blocks, k),
      hinges = at(part.hinges, k);
    const b1x = block.b1x,
      b1y = block.b1y,
      b2x = block.b2x,
      b2y = block.b2y;
    const scale = part.young * block.volume,
      lever = splat(4) * block.volume * scale;
    block.tension11 = scale * contract(Nx, Nxy, Ny, b1x, b1y, b1x, b1y);
    block.tension12 = scale * contract(Nx, Nxy, Ny, b2x, b2y, b1x, b1y);
    block.tension22 = scale * contract(Nx, Nxy, Ny, b2x, b2y, b2x, b2y);
    const M11 = contract(Mx, Mxy, My, b1x, b1y, b1x, b1y);
    const M12 = contract(Mx, Mxy, My, b2x, b2y, b1x, b1y);
    const M22 = contract(Mx, Mxy, My, b2x, b2y, b2x, b2y);
    const M00 = M11 + M12 + (M22 + M12);
    hinges.moment0 = lever * M00;
    hinges.moment1 = lever * M11;
    hinges.moment2 = lever * M22;
    const free = block.freeEdges;
    if (!addressOf(free)) continue;
    free.bend0 = free.relief0 * relievingBend(part, block, M00, oppositeEdge(block.a11, block.a12, block.a22));
    free.bend1 = free.relief1 * relievingBend(part, block, M11, block.a22);
    free.bend2 = free.relief2 * relievingBend(part, block, M22, block.a11);
  }
}

/** Up to 32 element blocks of one part, and their increments. Each thread has one. */
@unmanaged
export class Tile {
  part: Part;
  from: i32;
  count: i32;
  increments: Increment;

  use<Criterion>(criterion: Criterion): void {
    updateLayers(criterion, this.part, this.from, this.count, this.increments);
  }
}

/** Adds the tile's increments to the stresses of its layers. */
export function applyIncrements(tile: Tile): void {
  if (tile.part.isElastic) tile.use(changetype<Elastic>(0));
  else withCriterion(tile.part.criterion, tile);
}

export function updateStress(part: Part, from: i32, to: i32, tile: Tile): void {
  tile.part = part;
  tile.from = from;
  tile.count = to - from;
  findIncrements(part, from, to - from, tile.increments);
  applyIncrements(tile);
  sumLayers(part, from, to - from);
}
