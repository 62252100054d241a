/** Where a rising function reaches `target` between two bounds: bisection, then a secant step for the last digits. */
export function solveRising(rising: (x: number) => number, target: number, [low, high]: [number, number]): number {
  while (high - low > 1e-7 * Math.abs(high) + 1e-12) {
    const middle = (low + high) / 2;
    if (rising(middle) < target) low = middle;
    else high = middle;
  }
  const atLow = rising(low);
  const share = (target - atLow) / (rising(high) - atLow);
  return share >= 0 && share <= 1 ? low + share * (high - low) : high;
}
