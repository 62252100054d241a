// Looks at a contact pair between batches.
import { choose, greatestOfLanes, laneBits, max, splat, sumOfLanes } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { normalSpring, penetrationOf, renewPlanes } from './contact';
import { Pair } from './pair';
import { Simulation, Thread } from './simulation';

/** Makes the first search for every node of a new pair, and returns the deepest overlap. */
export function findOverlap(pair: Pair, simulation: Simulation, thread: Thread): f64 {
  thread.tool.readFrom(pair, 0);
  let deepest = splat(0);
  for (let block = 0; block < simulation.nodeBlockCount; block++) {
    const plane = at(pair.planes, block);
    const members = laneBits(plane.radius <= splat(0));
    renewPlanes(pair, block, at(simulation.nodes, block), thread.tool, thread.probe, members, splat(0));
    deepest = max(deepest, plane.overlap);
  }
  return greatestOfLanes(deepest);
}

/** Sets the pair's `deepest` and `stiffness`. Unless `depths` is zero, each block's penetrations raise a vector there. */
export function surveyPair(pair: Pair, simulation: Simulation, thread: Thread, depths: usize): void {
  thread.tool.readFrom(pair, 0);
  let deepest = splat(-Infinity),
    stiffness = splat(0);
  for (let block = 0; block < simulation.nodeBlockCount; block++) {
    const node = at(simulation.nodes, block);
    const plane = at(pair.planes, block);
    const depth = choose(plane.seen, penetrationOf(node, plane, thread.tool), splat(-Infinity));
    deepest = max(deepest, depth);
    stiffness += normalSpring(pair, node) & (depth > splat(0));
    if (depths) v128.store(depths + 16 * block, max(v128.load(depths + 16 * block), depth));
  }
  pair.deepest = greatestOfLanes(deepest);
  pair.stiffness = sumOfLanes(stiffness);
}
