// For each panel J in turn:   L[:,J] = (A[:,J] - sum over earlier panels K of L[:,K] L[J,K]') / L[J,J]'
import { at } from '../../backend/kernel/structs';
import { COLUMN_BYTES, Factor, HALF_BYTES, Panel, STRIP_NODES, TILE_BYTES, Update, entryOf } from './layout';
import { clear, copyColumns } from './matrix';
import { factorDiagonal, substituteForward, subtractProduct } from './tiles';

@unmanaged
export class Workspace {
  /** For each node among the rows of the panel at hand, the address of its row. */
  targets: usize;
  /** A strip that takes the half of a product which belongs nowhere. */
  spare: usize;
}

function applyUpdate(panel: Panel, update: Update, space: Workspace): void {
  const source = update.source;
  for (let i = update.start & -STRIP_NODES; i < source.height; i += STRIP_NODES) {
    const upper = i < update.start ? space.spare : <usize>entryOf(space.targets, source.node(i));
    const lower = SINGLE ? <usize>entryOf(space.targets, source.node(i + 1)) : upper + HALF_BYTES;
    const strip = source.strip(i);
    for (let j = update.start, end = min(update.end, i + STRIP_NODES); j < end; j++) {
      const offset = (source.node(j) - panel.first) * TILE_BYTES;
      subtractProduct(upper + offset, lower + offset, strip, source.row(j), source.stripBytes);
    }
  }
}

/** Returns the least pivot. */
function factorColumns(factor: Factor, panel: Panel): f64 {
  const end = panel.strip(panel.height - 1);
  let least: f64 = 1;
  for (let j = 0; j < panel.width; j++) {
    const offset = j * TILE_BYTES;
    const diagonal = factor.diagonal(panel.first + j);
    for (let strip = panel.strip(j); j > 0 && strip <= end; strip += panel.stripBytes)
      subtractProduct(strip + offset, strip + offset + HALF_BYTES, strip, panel.row(j), offset);
    least = Math.min(least, factorDiagonal(panel.row(j) + offset, diagonal));
    for (let strip = panel.strip(j + 1); strip <= end; strip += panel.stripBytes) {
      for (let part: usize = 0; part < COLUMN_BYTES; part += 16)
        substituteForward(diagonal, strip + offset + part, COLUMN_BYTES);
    }
  }
  return least;
}

function factorPanel(factor: Factor, panel: Panel, space: Workspace): f64 {
  for (let i = 0; i < panel.height; i++) store<usize>(space.targets + 4 * panel.node(i), panel.row(i));
  store<usize>(space.targets + 4 * factor.nodeCount, space.spare);
  clear(panel.strips, panel.strip(panel.height - 1) + panel.stripBytes);
  for (let j = 0; j < panel.width; j++) copyColumns(factor, panel.first + j, space.targets, j * TILE_BYTES);
  for (let k = 0; k < panel.updateCount; k++) applyUpdate(panel, at(panel.updates, k), space);
  return factorColumns(factor, panel);
}

/** Returns the least pivot. It stops at one that is not positive. */
export function factorPanels(factor: Factor, space: Workspace): f64 {
  let least: f64 = 1;
  for (let p = 0; p < factor.panelCount && least > 0; p++)
    least = Math.min(least, factorPanel(factor, at(factor.panels, p), space));
  return least;
}
