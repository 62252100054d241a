// The order of the elements' work. Each pass over a tile of elements needs the pass before on the neighbouring tiles,
// and runs as soon as they have had it. The passes so follow each other across the sheet while its data is still in
// the cache, and threads wait for each other only for the tiles along their borders. Any such order gives the same bits.
import { twinEdges } from '../../src/mesh/edges.js';
import type { KernelSheet } from './kernel-sheet.js';

/** Element blocks that go through a pass together, while they are in the first-level cache. */
export const TILE_BLOCKS = 12;
/** The passes of kernel/passes.ts are numbered from 0. The next number makes a thread wait for all others. */
const PASSES = 5;

export interface Task {
  pass: number;
  part: number;
  /** Element blocks. */
  from: number;
  to: number;
}

interface Tile extends Omit<Task, 'pass'> {
  thread: number;
  neighbours: Set<Tile>;
  passesDone: number;
  /** When the threads last met. */
  passesKnown: number;
}

function tilesOf(sheet: KernelSheet, lanes: number, threads: number): Tile[] {
  const byPart = sheet.parts.map(({ blocks }, part) =>
    Array.from({ length: Math.ceil(blocks.length / TILE_BLOCKS) }, (_, k): Tile => {
      const [from, to] = [k * TILE_BLOCKS, Math.min((k + 1) * TILE_BLOCKS, blocks.length)];
      const thread = Math.floor((threads * (from + to)) / 2 / blocks.length);
      return { part, from, to, thread, neighbours: new Set(), passesDone: 0, passesKnown: 0 };
    }),
  );
  const tileAt = (edge: number): Tile => {
    const { owner, lane } = sheet.places[Math.floor(edge / 3)];
    return byPart[sheet.parts.indexOf(owner)][Math.floor(lane / lanes / TILE_BLOCKS)];
  };
  twinEdges(sheet.mesh.triangles, sheet.nodes.count).forEach((twin, edge) => {
    if (twin >= 0) tileAt(edge).neighbours.add(tileAt(twin));
  });
  return byPart.flat();
}

function isReady({ thread, neighbours, passesDone }: Tile): boolean {
  const done = (other: Tile): number => (other.thread === thread ? other.passesDone : other.passesKnown);
  return passesDone < PASSES && [...neighbours].every((other) => done(other) >= passesDone);
}

/** Gives the tile its next pass if it can have it, and then the started tiles that were waiting for that. */
function advance(first: Tile, tasks: Task[]): void {
  const waiting = [first];
  for (const tile of waiting) {
    if (!isReady(tile)) continue;
    tasks.push({ pass: tile.passesDone++, part: tile.part, from: tile.from, to: tile.to });
    waiting.push(tile, ...[...tile.neighbours].filter((other) => other.thread === tile.thread && other.passesDone > 0));
  }
}

/** For each thread, its tasks in one step. */
export function scheduleTasks(sheet: KernelSheet, lanes: number, threads: number): Task[][] {
  const tiles = tilesOf(sheet, lanes, threads);
  const schedules = Array.from({ length: threads }, (): Task[] => []);
  for (let round = 0; round < PASSES; round++) {
    if (round > 0) for (const tasks of schedules) tasks.push({ pass: PASSES, part: 0, from: 0, to: 0 });
    for (const tile of tiles) advance(tile, schedules[tile.thread]);
    for (const tile of tiles) tile.passesKnown = tile.passesDone;
  }
  return schedules;
}
