// A model with a known converged value, and a second-order mesh error that changes its slopes too.
import { RunError } from '#dist/src/errors.js';
import { outputKey } from '#dist/studies/plan/job.js';

const tearAt = (a) => 0.3 * Math.max(a - 4, 0) ** 2;

const TRUTH = {
  thinning: (a, b) => 0.2 + 0.004 * a + 0.003 * b,
  cost: (a, b) => 1 + (a - 1) ** 2 + (b - 1) ** 2,
  load: (a, b) => 10 + a + b,
  spare: () => 1,
  tear: (a) => 0.2 + 0.004 * a + tearAt(a),
  neck: (a) => 0.2 + 0.004 * a + 0.0004 * Math.max(a - 1.5, 0) ** 4,
};
/** On the mesh as given. */
const ERROR = {
  thinning: (a) => -0.012 + 0.002 * a,
  cost: () => 0.02,
  spare: () => 0.1,
  tear: (a) => -tearAt(a),
  neck: (a) => (-0.0004 * Math.max(a - 1.5, 0) ** 4) / 4,
  load: (a) => -0.3 - 0.2 * (a + 2),
};

export const createRunner =
  ({ fineFails }) =>
  async ({ inputs: [a, b], outputs: asked, mesh }) => {
    const size = 2 ** -(mesh?.refinement?.halvings[1] ?? 0);
    if (fineFails && size < 1) throw new RunError('It tore.');
    const values = asked.map((request) => [
      outputKey(request),
      TRUTH[request.args[0]](a, b) + size ** 2 * ERROR[request.args[0]](a, b),
    ]);
    return {
      outputs: Object.fromEntries(values),
      warnings: [],
      cost: 0.1 / size ** 3,
      readings: Object.fromEntries(
        values.map(([key, value]) => [key, { value, scale: Math.abs(value), ripple: 0.01 * Math.abs(value) }]),
      ),
      survey: { elements: 2 / size ** 2, grading: '33', slenderness: 100, necks: false },
    };
  };
