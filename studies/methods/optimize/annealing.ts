// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). A move that raises the penalized objective by d is taken
// with the probability exp(-d / T), and T falls geometrically over the budget. Several chains take a step each in every
// batch. It bears kinks and jumps, but takes many evaluations and finds an optimum only roughly.
import { clamp } from '../../../src/maths/dense.js';
import { between, countdown, pointNear, sampleCube, type GlobalMethod } from './method.js';

/** In scales of the objective. */
const TEMPERATURES = { first: 0.5, last: 1e-3 };
const RADII = { first: 0.25, least: 1e-6, most: 0.5 };
/** A chain's radius settles where about a third of its moves are taken. */
const AFTER = { taken: 1.2, refused: 0.91 };
/** The share of moves that draw one variable afresh, which lets even a cold chain change valleys. */
const LEAPS = 0.15;

export const annealing: GlobalMethod = {
  budgetPerVariable: { formulas: 2000, model: 50 },
  async explore(search, evaluations, { generator, batch }) {
    const { ranking, dimension } = search;
    const left = countdown(search, evaluations);
    const count = batch ?? between(2, evaluations / 40, 12);
    const opening = between(Math.min(count, evaluations), evaluations / 8, 20 * dimension);
    const sample = await sampleCube(search, opening, generator);
    const ranked = sample.toSorted((a, b) => ranking.merit(a) - ranking.merit(b));
    const chains = ranked.slice(0, count).map((trial) => ({ trial, radius: RADII.first }));
    while (left() > 0) {
      const temperature = TEMPERATURES.last * (TEMPERATURES.first / TEMPERATURES.last) ** (left() / evaluations);
      const leaps = chains.slice(0, left()).map(() => generator.uniform() < LEAPS);
      const moves = leaps.map((leap, k) => {
        const { trial, radius } = chains[k];
        return leap
          ? trial.at.with(generator.index(dimension), generator.uniform())
          : pointNear(trial.at, radius, generator);
      });
      (await search.evaluate(moves)).forEach((trial, k) => {
        const chain = chains[k];
        // A chain that stands on a failed design takes any move: the rise is NaN or negative then.
        const rise = ranking.merit(trial) - ranking.merit(chain.trial);
        const taken = !(rise > -temperature * Math.log(generator.uniform()));
        if (taken) chain.trial = trial;
        const radius = chain.radius * (taken ? AFTER.taken : AFTER.refused);
        if (!leaps[k]) chain.radius = clamp(radius, RADII.least, RADII.most);
      });
    }
  },
};
