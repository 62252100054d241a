// Cheap stand-ins for Explicit and Flow: a trend with ripples, and a biased guide with ripples of its own.
import { Generator } from '../../../../src/maths/generator.js';
import { searchFromStarts } from '../../../../studies/methods/optimize/local-search.js';
import { Search, withinBudget } from '../../../../studies/methods/optimize/search.js';
import { trustRegion } from '../../../../studies/methods/optimize/trust-region.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Waves of 7 to 11 % of the range along each axis, and with these slopes for each output. */
const rippled = (model, slopes, phase) => (x) =>
  model(x).map((value, k) => {
    const waves = x.map((each, axis) => {
      const rate = 75 + 18 * Math.sin(3 * axis + k + phase);
      return Math.sin(rate * each + 5 * k + 2 * axis + phase) / rate;
    });
    return value + ((slopes[k] ?? slopes[0]) * sum(waves)) / Math.sqrt(x.length);
  });

/** `alone` leaves the guide out, and gives slopes with each run. `fails` takes a point, and whether the guide is asked. */
export async function searchPair(pair, start, { seed = 1, alone = false, fails = (_, __) => false } = {}) {
  const [own, guide] = [rippled(pair.model, pair.ripples, seed), rippled(pair.guide, pair.ripples, seed + 1.7)];
  const slopesOf = (model, at) =>
    at.map((value, axis) => model(at.with(axis, value + 1e-7)).map((moved, k) => (moved - model(at)[k]) / 1e-7));
  const samples = [];
  let runs = 0;
  const problem = {
    start,
    equalities: pair.equalities,
    costly: true,
    slopeCost: alone ? 0 : 1,
    remaining: () => 150 - runs,
    evaluate: async (points) =>
      points.map((at) => {
        const trial = { at, values: new Map(), evaluation: ++runs };
        if (fails(at, false))
          return { ...trial, objective: NaN, constraints: pair.equalities.map(() => NaN), failure: 'no' };
        const [objective, ...constraints] = pair.rows(own(at));
        samples.push({ at, outputs: own(at), slopes: alone ? slopesOf(own, at) : undefined });
        return { ...trial, objective, constraints };
      }),
    slopes: async (trials) =>
      trials.map(({ at }) => {
        const model = alone ? own : guide;
        if (!alone) runs++;
        if (fails(at, !alone)) return undefined;
        if (!alone) samples.push({ at, outputs: guide(at), slopes: slopesOf(guide, at), isGuide: true });
        const byAxis = slopesOf((x) => pair.rows(model(x)), at);
        return byAxis[0].map((_, row) => byAxis.map((slopes) => slopes[row]));
      }),
    outputs: { samples: () => samples, outputsOf: ({ at }) => own(at), rowsAt: (_, outputs) => outputs.map(pair.rows) },
  };
  const search = new Search(problem);
  const controls = { tolerance: 1e-3, generator: Generator.fromSeed(seed) };
  const ending = await withinBudget(searchFromStarts(search, 1, trustRegion, controls));
  const best = search.ranking.best(search.trials);
  return {
    ending,
    runs,
    at: best.at,
    feasible: search.ranking.isFeasible(best),
    trend: pair.rows(pair.model(best.at))[0],
  };
}

const squares = (x, centre) => sum(x.map((value, axis) => (value - centre[axis]) ** 2));

/** Its least value is 0, and the guide's lies 0.09 higher on it. */
export const BOWL = {
  model: (x) => [squares(x, [0.6, 0.4, 0.5, 0.3])],
  guide: (x) => [0.3 + 1.2 * squares(x, [0.75, 0.55, 0.35, 0.45])],
  ripples: [0.1],
  rows: (outputs) => outputs,
  equalities: [],
};

/** The point of a ball round the origin that lies furthest along (1, 1, 1, 1) is 0.5 on each axis, where the objective is -2. */
export const BALL = {
  model: (x) => [-sum(x), squares(x, [0, 0, 0, 0])],
  guide: ([a, b, c, d]) => [-(1.3 * a + 0.8 * b + c + 0.7 * d), 0.2 + squares([a, b, c, d], [0.1, -0.1, 0, 0.05])],
  ripples: [0.15],
  rows: ([objective, radius]) => [objective, radius - 1],
  equalities: [false],
};

/** Widths round a rim, each moved by its own variable and by its neighbours. Some design makes all of them 10. */
export function rim(size, rows) {
  const widths = (gain, coupling, ears) => (x) => {
    const u = x.map((value, k) => value - 0.5 - ears * Math.cos((7 * k) / size));
    return u.map((own, k) => 10 + gain * (own + coupling * ((u[k - 1] ?? own) + (u[k + 1] ?? own)) + 0.3 * own ** 2));
  };
  return { model: widths(12, 0.2, 0.25), guide: widths(14, 0.12, 0.18), ripples: [1], rows, equalities: [] };
}

/** Two limits leave a nearly level ridge along the third axis. Its summit is at 0.1, and one 0.006 lower at 0.8. */
const ridge =
  (bias) =>
  ([radius, nose, cut, force]) => [
    -0.01 * radius - 0.04 * nose + 0.1 * force + 0.008 * cut - 0.004 * Math.cos(8.5 * (cut - 0.12) + bias),
    0.0255 - 0.01 * radius - 0.011 * nose - 0.028 * (1 + bias / 10) * force + 0.004 * (force - 0.3) ** 2,
    -5.5 * (0.6 - radius) - 3 * (nose - 1) - (4.5 + bias) * (force - 0.3),
  ];

export const RIDGE = {
  model: ridge(0),
  guide: ridge(0.7),
  ripples: [0.02, 0.0005, 0.2],
  rows: (outputs) => outputs,
  equalities: [false, false],
};
