import type { Generator } from '../../../src/maths/generator.js';
import type { Column } from '../../plan/formulas/interpreter.js';

/** Gives the next `count` points in the unit cube, as one column a dimension. How they are batched changes none. */
export type PointStream = (count: number) => Column[];

export interface Design {
  /**
   * A grid's number of points, given the most that were asked for. Grids include the faces of the cube. Other designs
   * have any size, and each of their points is uniform inside it.
   */
  gridSize?(dimension: number, samples?: number): number;
  /** Why the design cannot be this large, if it cannot. */
  refuse?(dimension: number, size: number): string | undefined;
  points(dimension: number, size: number, generator: Generator): PointStream;
}

/** The stream of a design that can tell any coordinate of any point. */
export function indexedStream(dimension: number, coordinate: (point: number, axis: number) => number): PointStream {
  let given = 0;
  return (count) => {
    const columns = Array.from({ length: dimension }, () => new Float64Array(count));
    columns.forEach((column, axis) => {
      for (let row = 0; row < count; row++) column[row] = coordinate(given + row, axis);
    });
    given += count;
    return columns;
  };
}
