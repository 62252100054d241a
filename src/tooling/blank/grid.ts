// Rectangular and round blanks: one quarter, as a grid of cells that a smooth map lays on the shape.
import { distance, quarterTurn, shares, type Point } from '../../mesh/plane.js';
import { CORE, coreShare } from './core.js';

export interface FlatMesh {
  points: Point[];
  triangles: number[];
}

/** Takes the unit square to a quarter of the blank. */
type GridMap = (u: number, v: number) => Point;

export interface Rectangle {
  width: number;
  length: number;
  corner_cut?: number;
}

/** The logarithm of the ratio of a cell's diagonals, up to which they alternate. */
const MOST_SKEW = 0.15;
/** The same inside this share of a rectangle, where a cup thins most. */
const INNER = { share: 0.6, mostSkew: 0.3 };
/** From this share of the blank's half side on, a cut squeezes all cells evenly. */
const DEEP_CUT = 0.7;
/** The core stays while a size changes by about 5 %, and the elements outside it never stretch a third more. */
const SLACK = 0.04;

/** Takes a share of the grid to its distance from the centre. */
function spacing(size: number, nominal: number): (share: number) => number {
  const shift = coreShare(CORE * (nominal / size), SLACK) - CORE;
  return (share) => (share + shift * Math.min(share / CORE, (1 - share) / (1 - CORE))) * (size / 2);
}

export function rectangleQuarter(blank: Rectangle, nominal: Rectangle, elementSize: number): FlatMesh {
  const [columns, rows] = [nominal.width, nominal.length].map((side) =>
    Math.max(2, Math.round(side / 2 / elementSize)),
  );
  // Diagonals that suit a deep cut also suit a shallow one.
  const { width, length, corner_cut: cut } = nominal;
  const deepCut = cut === undefined ? 0 : Math.max(cut, Math.min(width, length) / 4);
  const pattern = rectangleMap({ ...nominal, corner_cut: deepCut }, nominal, columns, rows);
  return grid(columns, rows, rectangleMap(blank, nominal, columns, rows), pattern, INNER.share);
}

export function discQuarter(diameter: number, nominalDiameter: number, elementSize: number): FlatMesh {
  const rings = Math.max(2, Math.round(nominalDiameter / 2 / elementSize));
  return grid(rings, rings, discMap(spacing(diameter, nominalDiameter)), discMap(spacing(2, 2)), 0);
}

/** Each square ring of the grid becomes a circle. */
const discMap =
  (radiusOf: (ring: number) => number): GridMap =>
  (u, v) => {
    const ring = Math.max(u, v);
    const [x, y] = quarterTurn(ring === 0 ? 0 : 0.5 + (v - u) / (2 * ring));
    return [radiusOf(ring) * x, radiusOf(ring) * y];
  };

/**
 * Outline nodes beyond the cut are drawn back to it, and each squeezes the diagonal row of nodes behind it: mostly the
 * outer ones, as far as the cut leaves room, so that cells stay square where a cup thins most. Nodes pass the cut's
 * ends as it grows, so those ends are blunted over a fraction of an element to keep the motion smooth.
 */
function rectangleMap(
  { width, length, corner_cut: cut = 0 }: Rectangle,
  nominal: Rectangle,
  columns: number,
  rows: number,
): GridMap {
  const [xAt, yAt] = [spacing(width, nominal.width), spacing(length, nominal.length)];
  const [a, b] = [width / 2, length / 2];
  const blunting = 1 / (2 / cut + columns / a + rows / b + 1 / (Math.min(a, b) - cut));
  const depth = Math.min(1, cut / (DEEP_CUT * Math.min(a, b))) ** 2;
  const evenness = depth ** 2 * (3 - 2 * depth);
  const retreat = (x: number, y: number): number => {
    const beyond = x + y - (a + b - cut);
    return (Math.abs(beyond) < blunting ? (beyond + blunting) ** 2 / (4 * blunting) : Math.max(0, beyond)) / 2;
  };
  return (u, v) => {
    const [behind, ahead] = [Math.min(u * columns, v * rows), Math.min((1 - u) * columns, (1 - v) * rows)];
    const share = behind === 0 ? 0 : behind / (behind + ahead);
    const inward =
      share * (evenness + (1 - evenness) * share) * retreat(xAt(u + ahead / columns), yAt(v + ahead / rows));
    return [xAt(u) - inward, yAt(v) - inward];
  };
}

/**
 * Diagonals alternate, unless one is clearly the shorter in `pattern`. The mesh then favours no direction, and its
 * neighbouring triangles differ far less in thickness than between parallel diagonals.
 */
function grid(columns: number, rows: number, map: GridMap, pattern: GridMap, core: number): FlatMesh {
  const lay = (place: GridMap): Point[] => shares(rows).flatMap((v) => shares(columns).map((u) => place(u, v)));
  const shape = lay(pattern);
  const triangles: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const a = row * (columns + 1) + column;
      const [b, c, d] = [a + 1, a + columns + 2, a + columns + 1];
      const ratio = distance(shape[a], shape[c]) / distance(shape[b], shape[d]);
      const mostSkew = Math.max(column / columns, row / rows) < core ? INNER.mostSkew : MOST_SKEW;
      const rising = Math.abs(Math.log(ratio)) > mostSkew ? ratio < 1 : (row + column) % 2 === 0;
      triangles.push(...(rising ? [a, b, c, a, c, d] : [a, b, d, b, c, d]));
    }
  }
  return { points: lay(map), triangles };
}
