import { blankShape } from '../../../src/model/sheet-state.js';

export const STEEL = {
  name: 'steel',
  thickness: 1,
  criterion: { type: 'huber-mises' },
  hardening: { type: 'power-2', strength: 500, prestrain: 0.01, exponent: 0.2 },
};

/**
 * A flat sheet from `xFrom` to 10 by 0 to 4, in unit squares cut into four, that each of `moves` maps to a stage's end.
 * `thickness` and `fixed` are functions of the initial place.
 */
export function madeUpResult({
  moves,
  thickness = () => 1,
  fixed = () => 0,
  material = STEEL,
  xFrom = 0,
  forces = [],
}) {
  const points = [];
  const triangles = [];
  const node = (x, y) => {
    const known = points.findIndex((point) => point[0] === x && point[1] === y);
    return known >= 0 ? known : points.push([x, y, 0]) - 1;
  };
  for (let x = xFrom; x < 10; x++) {
    for (let y = 0; y < 4; y++) {
      const ring = [node(x, y), node(x + 1, y), node(x + 1, y + 1), node(x, y + 1)];
      ring.forEach((corner, k) => triangles.push([corner, ring[(k + 1) % 4], node(x + 0.5, y + 0.5)]));
    }
  }
  const centres = triangles.map((nodes) => [0, 1].map((axis) => nodes.reduce((s, n) => s + points[n][axis] / 3, 0)));
  const history = forces.map((force) => ({ tools: [{ force }] }));
  const sheet = {
    coordinates: Float64Array.from(points.flat()),
    triangles: Int32Array.from(triangles.flat()),
    parts: [{ material, firstElement: 0, elementCount: triangles.length }],
  };
  const stages = moves.map(() => ({
    fixedDofs: points.map(fixed),
    contact: { pairs: [] },
    nodeVelocities: [],
    nodeForces: [],
    pressures: [],
  }));
  const model = { sheet, tools: [{ name: 'Punch' }], stages };
  return {
    solver: 'explicit',
    model,
    history,
    stageEnds: moves.map((move) => ({
      ...blankShape(model),
      positions: Float64Array.from(points.flatMap(move)),
      thickness: Float64Array.from(centres, thickness),
      peakPlasticStrain: Float64Array.from(centres, ([x]) => Math.floor(x) / 10),
      tools: history.at(-1)?.tools ?? [],
    })),
  };
}

export const stretch =
  (alongX, alongY) =>
  ([x, y]) => [x * Math.exp(alongX), y * Math.exp(alongY), 0];

/** A large turn about two axes, and a shift. */
export function tumble([x, y, z]) {
  const [u, v] = [x * Math.cos(2) - y * Math.sin(2), x * Math.sin(2) + y * Math.cos(2)];
  return [u + 5, v * Math.cos(1) - z * Math.sin(1) - 7, v * Math.sin(1) + z * Math.cos(1) + 3];
}
