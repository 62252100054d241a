// Swapping two values of one column keeps a Latin hypercube Latin. Swaps first remove the chance correlations between
// columns, then move points apart without bringing those back. The work is bounded, in operations rather than time, so
// that a seed gives one design on every machine.
import type { Generator } from '../../../src/maths/generator.js';
import type { Column } from '../../plan/formulas/interpreter.js';

const WORK = 2e7;
const TRIALS_PER_COORDINATE = 50;
/** Of the sum of squared correlations that random pairing gives. */
const CORRELATION_SHARE = 0.05;
const MAX_POINTS_TO_SPREAD = 2000;

interface Swap {
  axis: number;
  first: number;
  second: number;
}

/** Tracks the sum of squared correlations over all pairs of columns. */
class Correlations {
  sum = 0;
  private readonly matrix: Float64Array[];
  private readonly scale: number;

  constructor(private readonly columns: Column[]) {
    // Values are uniform on (0, 1): mean 1/2, variance 1/12.
    this.scale = 12 / columns[0].length;
    this.matrix = columns.map(() => new Float64Array(columns.length));
    columns.forEach((a, i) => {
      columns.slice(0, i).forEach((b, j) => {
        let product = 0;
        for (let row = 0; row < a.length; row++) product += (a[row] - 0.5) * (b[row] - 0.5);
        this.matrix[i][j] = this.matrix[j][i] = this.scale * product;
        this.sum += this.matrix[i][j] ** 2;
      });
    });
  }

  sumAfter(swap: Swap): number {
    const row = this.matrix[swap.axis];
    let sum = this.sum;
    for (let other = 0; other < row.length; other++) {
      const change = this.change(swap, other);
      sum += change * (2 * row[other] + change);
    }
    return sum;
  }

  apply(swap: Swap): void {
    const { axis, first, second } = swap;
    this.sum = this.sumAfter(swap);
    this.matrix.forEach((row, other) => (row[axis] = this.matrix[axis][other] += this.change(swap, other)));
    const column = this.columns[axis];
    [column[first], column[second]] = [column[second], column[first]];
  }

  private change({ axis, first, second }: Swap, other: number): number {
    const [swapped, fixed] = [this.columns[axis], this.columns[other]];
    return other === axis ? 0 : this.scale * (swapped[second] - swapped[first]) * (fixed[first] - fixed[second]);
  }
}

/** Distances wrap round the cube, which has then no walls to push points against (Eliáš and Vořechovský, 2016). */
function squaredGap(a: number, b: number): number {
  const gap = 0.5 - Math.abs(Math.abs(a - b) - 0.5);
  return gap * gap;
}

function repulsion(squaredDistance: number): number {
  const fourth = squaredDistance * squaredDistance;
  return 1 / (fourth * fourth);
}

/** Tracks the squared distances between all points. */
class Distances {
  private readonly matrix: Float64Array[];

  constructor(private readonly columns: Column[]) {
    const size = columns[0].length;
    this.matrix = Array.from({ length: size }, (_, point) => {
      const row = new Float64Array(size);
      for (const column of columns) {
        for (let other = 0; other < size; other++) row[other] += squaredGap(column[point], column[other]);
      }
      return row;
    });
  }

  spreads({ axis, first, second }: Swap): boolean {
    const [column, ofFirst, ofSecond] = [this.columns[axis], this.matrix[first], this.matrix[second]];
    let growth = 0;
    for (let other = 0; other < column.length; other++) {
      if (other === first || other === second) continue;
      const change = squaredGap(column[second], column[other]) - squaredGap(column[first], column[other]);
      growth += repulsion(ofFirst[other] + change) - repulsion(ofFirst[other]);
      growth += repulsion(ofSecond[other] - change) - repulsion(ofSecond[other]);
    }
    return growth < 0;
  }

  /** Call it before the values are swapped. */
  apply({ axis, first, second }: Swap): void {
    const column = this.columns[axis];
    this.matrix.forEach((row, other) => {
      if (other === first || other === second) return;
      const change = squaredGap(column[second], column[other]) - squaredGap(column[first], column[other]);
      row[first] = this.matrix[first][other] += change;
      row[second] = this.matrix[second][other] -= change;
    });
  }
}

export function optimizeHypercube(columns: Column[], generator: Generator): void {
  const [dimension, size] = [columns.length, columns[0].length];
  // Chance correlations fade as 1 / sqrt(size), so the largest designs need no help.
  if (dimension < 2 || size < 3 || size * dimension ** 2 > 10 * WORK) return;
  const trials = (costOfOne: number): number => Math.min(TRIALS_PER_COORDINATE * size * dimension, WORK / costOfOne);
  const propose = (): Swap => ({
    axis: generator.index(dimension),
    first: generator.index(size),
    second: generator.index(size),
  });

  const correlations = new Correlations(columns);
  const aim = (CORRELATION_SHARE * dimension * (dimension - 1)) / 2 / (size - 1);
  for (let left = trials(dimension); left > 0 && correlations.sum > aim; left--) {
    const swap = propose();
    if (correlations.sumAfter(swap) < correlations.sum) correlations.apply(swap);
  }

  if (size > MAX_POINTS_TO_SPREAD || size ** 2 * dimension > 2 * WORK) return;
  const distances = new Distances(columns);
  const allowed = 2 * Math.max(aim, correlations.sum);
  for (let left = trials(size + dimension); left > 0; left--) {
    const swap = propose();
    if (correlations.sumAfter(swap) > allowed || !distances.spreads(swap)) continue;
    distances.apply(swap);
    correlations.apply(swap);
  }
}
