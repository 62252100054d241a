// Margins in formulas with a known pf, each beside a guide whose slopes are wrong. They stand in for Explicit and Flow.
import { transposed, vectorOf } from '../../../../src/maths/dense.js';
import { Generator } from '../../../../src/maths/generator.js';
import { normalCdf } from '../../../../src/maths/standard-normal.js';
import { BudgetedEvaluator } from '../../../../studies/methods/method.js';
import { ModelLimitState } from '../../../../studies/methods/reliability/limit-state.js';
import { RandomSpace } from '../../../../studies/plan/variables/variables.js';
import { readPlan } from '../../../../studies/read-plan.js';
import { runPlan } from '../../../../studies/run-study.js';
import { STANDARD_NORMAL } from '../../support.js';

/** The mean of a function of a standard normal variable. */
function meanOver(value) {
  let sum = 0;
  for (let z = -8; z < 8; z += 0.01) sum += (0.01 * value(z) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  return sum;
}

/** Of two independent standard normal sums of the variables, `a` and `b`. */
export const MARGINS = {
  bent: { of: (a) => `exp(0.9) - exp(0.3 * ${a})`, pf: normalCdf(-3) },
  curved: { of: (a, b) => `3 - ${a} - 0.1 * ${b}^2`, pf: meanOver((b) => normalCdf(0.1 * b * b - 3)) },
  // The guide has no ripple, which adds a variance of 0.005.
  rippled: { of: (a) => `3 - ${a}`, ripple: ' + 0.1 * sin(900 * x0 + 700 * x1)', pf: normalCdf(-3 / Math.sqrt(1.005)) },
  // Nor does it know of the second way to fail.
  hidden: { of: (a) => `3 - ${a}`, hidden: (b) => `3.2 - ${b}`, pf: 1 - normalCdf(3) * normalCdf(3.2) },
};

/** `error` is the share by which each of the guide's slopes is off, up or down. Leave it out for no guide. */
export async function guidedRun(name, { dimension, error, seed, budget = 400 }, method) {
  const { of, ripple = '', hidden } = MARGINS[name];
  const generator = Generator.fromSeed(seed).split();
  const names = Array.from({ length: dimension }, (_, k) => `x${k}`);
  const weights = names.map((_, k) => 1 / Math.sqrt(1 + (k >> 1)));
  const sum = (factorOf) =>
    `(${names.map((x, k) => `${(factorOf(k) * weights[k]) / Math.hypot(...weights)} * ${x}`).join(' + ')})`;
  const sums = (factors) => [sum((k) => factors[k]), sum((k) => factors[k] * (-1) ** k)];
  const [a, b] = sums(names.map(() => 1));
  const wrong = sums(names.map(() => 1 + (error ?? 0) * Math.sign(generator.uniform() - 0.5)));
  const plan = await readPlan({
    variables: Object.fromEntries(names.map((x) => [x, STANDARD_NORMAL])),
    // The product hides the minimum from the methods.
    responses: {
      g: hidden ? `min(${of(a, b)}, ${hidden(b)}) * (1 + 0 * x0)` : of(a, b) + ripple,
      guide: `0.3 + ${of(...wrong)}`,
    },
    study: { type: 'reliability', method: 'form', failure: 'g <= 0', seed },
  });
  const space = new RandomSpace(plan.variables);
  async function run({ evaluator, generator, warn }) {
    const [criterion, margin] = [...plan.quantities.formulas.keys()].slice(-2);
    const columns = { criterion, modes: [margin], tree: 0 };
    const state = new ModelLimitState(new BudgetedEvaluator(evaluator, budget), space, columns);
    const valueAt = (u) => plan.quantities.evaluate(space.points(transposed([u])), []).values.get('guide')[0];
    const slopesAt = (u) => vectorOf(dimension, (k) => (valueAt(u.with(k, u[k] + 1e-6)) - valueAt(u)) / 1e-6);
    const guide = async (points) => {
      state.evaluator.charge(points.length);
      return points.map((u) => ({ u, modes: Float64Array.of(valueAt(u)), gradients: [slopesAt(u)] }));
    };
    const analysis = { state, generator, warn, costly: true, guide: error === undefined ? undefined : guide };
    const setup = { context: plan, method: 'fdm', central: true, step: 0.02, smooth: false };
    return { ...(await method(analysis, setup)), runs: state.used };
  }
  return runPlan({ ...plan, study: { ...plan.study, run } }, {});
}
