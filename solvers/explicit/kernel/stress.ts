// Second pass over the elements: curvature from the folds at the edges, the layers' stresses, and their resultants.
import { gatherReals } from '../../wasm/kernel/gather';
import { Real, any, splat } from '../../wasm/kernel/lanes';
import { addressOf, at } from '../../wasm/kernel/structs';
import { ElementBlock, contract, oppositeEdge } from './element';
import { Part } from './part';
import { cutOnePlane, finishReturn } from './plasticity';

/** The neighbour's value at an edge, of the field that lies `offset` past its slope. */
export function twinValue(block: ElementBlock, edge: usize, offset: usize): Real {
  return gatherReals(addressOf(block) + offsetof<ElementBlock>('twin0') + 16 * edge, offset);
}

/** The bending that would undo the moment M across an edge, were the element elastic. */
function relievingBend(part: Part, block: ElementBlock, moment: Real, squaredLength: Real): Real {
  const squaredGradient = squaredLength * block.perDoubleArea * block.perDoubleArea;
  return (splat(-12) * moment) / (part.d11 * squaredGradient * squaredGradient);
}

export function updateStressWith<Criterion>(criterion: Criterion, part: Part, first: ElementBlock, count: i32): void {
  for (let k = 0; k < count; k++) {
    const block = at(first, k);
    const free = block.freeEdges;
    // Curvature times thickness is the sum over the edges of bend_k b_k (x) b_k, where b_0 = -b_1 - b_2.
    const a11 = block.a11,
      a22 = block.a22,
      a00 = oppositeEdge(a11, block.a12, a22);
    const lever0 = block.fold0 / a00,
      lever1 = block.fold1 / a22,
      lever2 = block.fold2 / a11;
    let bend0 = lever0 * (block.slope0 + twinValue(block, 0, 0));
    let bend1 = lever1 * (block.slope1 + twinValue(block, 1, 0));
    let bend2 = lever2 * (block.slope2 + twinValue(block, 2, 0));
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

    // The elastic stress increment at a depth z is stretch + z * bending.
    const d11 = part.d11,
      d12 = part.d12,
      shear = part.d33 + part.d33;
    const exx = block.strainXX,
      eyy = block.strainYY;
    const stretchX = d11 * exx + d12 * eyy,
      stretchY = d12 * exx + d11 * eyy,
      stretchXY = shear * block.strainXY;
    const bendingX = d11 * kxx + d12 * kyy,
      bendingY = d12 * kxx + d11 * kyy,
      bendingXY = shear * kxy;
    let unfinished = splat(0);
    for (let z = 0; z < part.layerCount; z++) {
      const layer = at(block.layers, z);
      const depth = at(part.stations, z).depth;
      const sx = layer.sx + (stretchX + depth * bendingX);
      const sy = layer.sy + (stretchY + depth * bendingY);
      const sxy = layer.sxy + (stretchXY + depth * bendingXY);
      unfinished |= cutOnePlane(criterion, part, layer, sx, sy, sxy);
    }
    if (any(unfinished)) for (let z = 0; z < part.layerCount; z++) finishReturn(criterion, part, at(block.layers, z));

    let Nx = splat(0),
      Ny = Nx,
      Nxy = Nx;
    let Mx = Nx,
      My = Nx,
      Mxy = Nx;
    for (let z = 0; z < part.layerCount; z++) {
      const layer = at(block.layers, z);
      const weight = at(part.stations, z).weight,
        depth = at(part.stations, z).depth;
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

    const scale = part.young * block.volume;
    block.tension11 = scale * contract(Nx, Nxy, Ny, b1x, b1y, b1x, b1y);
    block.tension12 = scale * contract(Nx, Nxy, Ny, b2x, b2y, b1x, b1y);
    block.tension22 = scale * contract(Nx, Nxy, Ny, b2x, b2y, b2x, b2y);
    const M11 = contract(Mx, Mxy, My, b1x, b1y, b1x, b1y);
    const M12 = contract(Mx, Mxy, My, b2x, b2y, b1x, b1y);
    const M22 = contract(Mx, Mxy, My, b2x, b2y, b2x, b2y);
    const M00 = M11 + M12 + (M22 + M12);
    block.moment0 = scale * lever0 * M00;
    block.moment1 = scale * lever1 * M11;
    block.moment2 = scale * lever2 * M22;
    if (addressOf(free)) {
      free.bend0 = free.relief0 * relievingBend(part, block, M00, a00);
      free.bend1 = free.relief1 * relievingBend(part, block, M11, a22);
      free.bend2 = free.relief2 * relievingBend(part, block, M22, a11);
    }
  }
}
