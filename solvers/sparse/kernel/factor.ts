// For each panel J in turn:   L[:,J] = (A[:,J] - sum over earlier panels K of L[:,K] U[K,J]) / U[J,J]
// The same holds with A', and with L and U' exchanged. So each step is written for one `side`: 0, or the factor's mirror.
import { Barrier } from '../../backend/kernel/barrier';
import { addressOf, at } from '../../backend/kernel/structs';
import { COLUMN_BYTES, Factor, HALF_BYTES, Panel, STRIP_NODES, TILE_BYTES, Update, Workspace, entryOf } from './layout';
import { clear, copyColumns } from './matrix';
import { factorDiagonal, substituteForward, subtractProduct } from './tiles';

function roundOf(panel: Panel): usize {
  return addressOf(panel) + offsetof<Panel>('round');
}

/** A panel above the subtrees takes each earlier one's update as soon as another thread has finished that one. */
function awaitPanel(factor: Factor, panel: Panel): void {
  if (addressOf(panel) < addressOf(at(factor.panels, factor.top))) return;
  while (atomic.load<i32>(roundOf(panel)) !== factor.round) atomic.wait<i32>(roundOf(panel), factor.round - 1, -1);
}

function applyUpdate(panel: Panel, update: Update, side: usize, other: usize, space: Workspace): void {
  const source = update.source;
  for (let i = update.start & -STRIP_NODES; i < source.height; i += STRIP_NODES) {
    const upper = i < update.start ? space.spare : <usize>entryOf(space.targets, source.node(i));
    const lower = SINGLE ? <usize>entryOf(space.targets, source.node(i + 1)) : upper + HALF_BYTES;
    const strip = source.strip(i) + side;
    for (let j = update.start, end = min(update.end, i + STRIP_NODES); j < end; j++) {
      const offset = (source.node(j) - panel.first) * TILE_BYTES;
      subtractProduct(upper + offset, lower + offset, strip, source.row(j) + other, source.stripBytes);
    }
  }
}

function gatherUpdates(factor: Factor, panel: Panel, side: usize, space: Workspace): void {
  for (let i = 0; i < panel.height; i++) store<usize>(space.targets + 4 * panel.node(i), panel.row(i) + side);
  store<usize>(space.targets + 4 * factor.nodeCount, space.spare);
  clear(panel.strips + side, panel.end + side);
  for (let j = 0; j < panel.width; j++) copyColumns(factor, panel.first + j, side !== 0, space.targets, j * TILE_BYTES);
  for (let k = 0; k < panel.updateCount; k++) {
    awaitPanel(factor, at(panel.updates, k).source);
    applyUpdate(panel, at(panel.updates, k), side, factor.mirror - side, space);
  }
}

function subtractEarlierColumns(panel: Panel, j: i32, side: usize, other: usize): void {
  const offset = j * TILE_BYTES;
  for (let strip = panel.strip(j) + side, end = panel.end + side; strip < end; strip += panel.stripBytes)
    subtractProduct(strip + offset, strip + offset + HALF_BYTES, strip, panel.row(j) + other, offset);
}

function divideByDiagonal(panel: Panel, j: i32, side: usize, diagonal: usize): void {
  for (let strip = panel.strip(j + 1) + side, end = panel.end + side; strip < end; strip += panel.stripBytes) {
    for (let part: usize = 0; part < COLUMN_BYTES; part += 16)
      substituteForward(diagonal, strip + j * TILE_BYTES + part, COLUMN_BYTES);
  }
}

/** Returns the least pivot. */
function factorPanel(factor: Factor, panel: Panel, space: Workspace): f64 {
  const mirror = factor.mirror;
  gatherUpdates(factor, panel, 0, space);
  if (mirror) gatherUpdates(factor, panel, mirror, space);
  let least: f64 = 1;
  for (let j = 0; j < panel.width; j++) {
    const diagonal = factor.diagonal(panel.first + j);
    if (j > 0) subtractEarlierColumns(panel, j, 0, mirror);
    if (j > 0 && mirror) subtractEarlierColumns(panel, j, mirror, 0);
    least = Math.min(least, factorDiagonal(panel.row(j) + j * TILE_BYTES, diagonal, mirror));
    divideByDiagonal(panel, j, 0, diagonal + mirror);
    if (mirror) divideByDiagonal(panel, j, mirror, diagonal);
  }
  return least;
}

export function factorPanels(factor: Factor, barrier: Barrier, thread: i32): void {
  const space = at(factor.workspaces, thread);
  let least: f64 = 1;
  for (let k = 0; k < factor.subtreeCount; k++) {
    const subtree = at(factor.subtrees, k);
    if (subtree.thread !== thread) continue;
    for (let p = subtree.start; p < subtree.end; p++)
      least = Math.min(least, factorPanel(factor, at(factor.panels, p), space));
  }
  barrier.meet();
  for (let p = factor.top + thread; p < factor.panelCount; p += barrier.threads) {
    const panel = at(factor.panels, p);
    least = Math.min(least, factorPanel(factor, panel, space));
    atomic.store<i32>(roundOf(panel), factor.round);
    if (barrier.threads > 1) atomic.notify(roundOf(panel), barrier.threads);
  }
  space.leastPivot = least;
}
