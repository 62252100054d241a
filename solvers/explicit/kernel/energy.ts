// Energies that follow from the state alone, and so check the work that the time loop adds up.
import { LANES, dot, splat, sumOfLanes, withLane } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { NodeBlock } from './node';
import { Part } from './part';
import { chordOf } from './plasticity';

export function kineticEnergy(nodes: NodeBlock, count: i32): f64 {
  let energy: f64 = 0;
  for (let k = 0; k < count; k++) {
    const node = at(nodes, k);
    energy += sumOfLanes(node.mass * dot(node.vx, node.vy, node.vz, node.vx, node.vy, node.vz));
  }
  return energy / 2;
}

export function elasticEnergy(part: Part): f64 {
  const twicePoisson = (part.d12 + part.d12) / part.d11;
  let energy: f64 = 0;
  for (let k = 0; k < part.blockCount; k++) {
    const block = at(part.blocks, k);
    let density = splat(0);
    for (let z = 0; z < part.layerCount; z++) {
      const s = at(part.layers, k * part.layerCount + z);
      const twice = s.sx * s.sx + s.sy * s.sy - twicePoisson * s.sx * s.sy + (s.sxy * s.sxy) / part.d33;
      density += at(part.gaussPoints, z).weight * twice;
    }
    energy += sumOfLanes(part.young * block.volume * density);
  }
  return energy / 2;
}

export function plasticWork(part: Part): f64 {
  let work: f64 = 0;
  for (let k = 0; k < part.blockCount; k++) {
    const block = at(part.blocks, k);
    let density = splat(0);
    for (let z = 0; z < part.layerCount; z++) {
      const layer = at(part.layers, k * part.layerCount + z);
      let offset = splat(0);
      for (let l = 0; l < LANES; l++) offset = withLane(offset, l, chordOf(part, layer, l).workOffset);
      const strain = layer.plasticStrain;
      density +=
        at(part.gaussPoints, z).weight * (offset + strain * (layer.intercept + splat(0.5) * layer.slope * strain));
    }
    work += sumOfLanes(part.young * block.volume * density);
  }
  return work;
}
