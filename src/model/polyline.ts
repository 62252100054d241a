/** Points in order of their first value. Two points at the same place make a jump. */
export type Polyline = readonly (readonly [number, number])[];

/** Linear interpolation. The end values hold outside the points, and at a jump the earlier value counts. */
export function interpolate(points: Polyline, x: number): number {
  let low = 0;
  let high = points.length - 1;
  if (x <= points[low][0]) return points[low][1];
  if (x > points[high][0]) return points[high][1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle][0] < x) low = middle;
    else high = middle;
  }
  const [x0, y0] = points[low];
  const [x1, y1] = points[high];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** `from`, the places of the lines' points that lie between, and `to`, in order. */
export function cornersBetween(lines: readonly Polyline[], from: number, to: number): number[] {
  const inside = lines.flatMap((points) => points.map(([x]) => x)).filter((x) => x > from && x < to);
  return [from, ...inside.sort((a, b) => a - b), to];
}

/** By the midpoint rule, which is exact between corners, and blind to a jump. */
export function integrate(points: Polyline, from: number, to: number): number {
  const xs = cornersBetween([points], from, to);
  return xs.slice(1).reduce((sum, x, k) => sum + (x - xs[k]) * interpolate(points, (x + xs[k]) / 2), 0);
}
