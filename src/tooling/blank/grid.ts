// Rectangular and round blanks: one quarter, as a grid of cells that a smooth map lays on the shape.
import { distance, quarterTurn, shares, type Point } from '../plane.js';

export interface FlatMesh {
  points: Point[];
  triangles: number[];
}

/** Takes the unit square to a quarter of the blank. */
type GridMap = (u: number, v: number) => Point;

interface Rectangle {
  width: number;
  length: number;
  corner_cut?: number;
}

export function rectangleQuarter(blank: Rectangle, nominal: Rectangle, elementSize: number): FlatMesh {
  const [columns, rows] = [nominal.width, nominal.length].map((side) =>
    Math.max(2, Math.round(side / 2 / elementSize)),
  );
  // Diagonals that suit a deep cut also suit a shallow one, whatever the nominal cut is.
  const deepCut = nominal.corner_cut === undefined ? 0 : Math.min(nominal.width, nominal.length) / 4;
  const pattern = rectangleMap({ ...nominal, corner_cut: deepCut }, columns, rows);
  return grid(columns, rows, rectangleMap(blank, columns, rows), pattern);
}

export function discQuarter(diameter: number, nominalDiameter: number, elementSize: number): FlatMesh {
  const rings = Math.max(2, Math.round(nominalDiameter / 2 / elementSize));
  return grid(rings, rings, discMap(diameter / 2), discMap(1));
}

/** Each square ring of the grid becomes a circle. */
const discMap =
  (radius: number): GridMap =>
  (u, v) => {
    const ring = Math.max(u, v);
    const [x, y] = quarterTurn(ring === 0 ? 0 : 0.5 + (v - u) / (2 * ring));
    return [radius * ring * x, radius * ring * y];
  };

/**
 * Outline nodes beyond the cut are drawn back to it, and each squeezes the diagonal row of nodes behind it. Nodes pass
 * the cut's ends as it grows, so those ends are blunted over a fraction of an element to keep the motion smooth.
 */
function rectangleMap({ width, length, corner_cut: cut = 0 }: Rectangle, columns: number, rows: number): GridMap {
  const [a, b] = [width / 2, length / 2];
  const blunting = 1 / (2 / cut + columns / a + rows / b + 1 / (Math.min(a, b) - cut));
  const retreat = (x: number, y: number): number => {
    const beyond = x + y - (a + b - cut);
    return (Math.abs(beyond) < blunting ? (beyond + blunting) ** 2 / (4 * blunting) : Math.max(0, beyond)) / 2;
  };
  return (u, v) => {
    const [behind, ahead] = [Math.min(u * columns, v * rows), Math.min((1 - u) * columns, (1 - v) * rows)];
    const share = behind === 0 ? 0 : behind / (behind + ahead);
    const inward = share * retreat((u + ahead / columns) * a, (v + ahead / rows) * b);
    return [u * a - inward, v * b - inward];
  };
}

/** Diagonals alternate, so that the mesh favours no direction, unless one is clearly the shorter in `pattern`. */
function grid(columns: number, rows: number, map: GridMap, pattern: GridMap): FlatMesh {
  const lay = (place: GridMap): Point[] => shares(rows).flatMap((v) => shares(columns).map((u) => place(u, v)));
  const shape = lay(pattern);
  const triangles: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const a = row * (columns + 1) + column;
      const [b, c, d] = [a + 1, a + columns + 2, a + columns + 1];
      const ratio = distance(shape[a], shape[c]) / distance(shape[b], shape[d]);
      const rising = Math.abs(Math.log(ratio)) > 0.15 ? ratio < 1 : (row + column) % 2 === 0;
      triangles.push(...(rising ? [a, b, c, a, c, d] : [a, b, d, b, c, d]));
    }
  }
  return { points: lay(map), triangles };
}
