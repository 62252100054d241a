export interface Station {
  /** From -1/2 to 1/2 of the thickness. */
  depth: number;
  weight: number;
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let [previous, value] = [1, x];
  for (let n = 2; n <= degree; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}

/** The Gauss-Legendre rule through the thickness, with weights that add up to 1. */
export function gaussPoints(count: number): Station[] {
  return Array.from({ length: count }, (_, k) => {
    let x = -Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    for (let iteration = 0; iteration < 8; iteration++) {
      const { value, slope } = legendre(count, x);
      x -= value / slope;
    }
    return { depth: x / 2, weight: 1 / ((1 - x * x) * legendre(count, x).slope ** 2) };
  });
}
