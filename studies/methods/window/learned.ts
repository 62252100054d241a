// A process window from one kriging model of each margin over the two axes and the random variables. It learns where a
// part's outcome is likeliest to be wrong, and the probability of a good part is then sampled on it at each point of
// the grid. The intervals hold the errors of that sample and of the surrogate.
import { RunError } from '../../../src/errors.js';
import { addScaled, meanOf, transposed, type Vector } from '../../../src/maths/dense.js';
import { binomialInterval, Z95 } from '../../../src/maths/intervals.js';
import { share } from '../../../src/text/wording.js';
import { firstJointPoints } from '../designs/initial-designs.js';
import { evenNormals, normalPoint, resampled } from '../designs/normal-points.js';
import {
  FLAT_AT_LIMIT,
  MarginSurrogate,
  misclassification,
  stdsOfRuns,
  withNoise,
} from '../reliability/learning/margin-surrogate.js';
import { fails, trialsOf, type Trial } from '../reliability/limit-state.js';
import { combined } from '../reliability/modes.js';
import { JointSpace } from '../space.js';
import { learnUntilDone, TOO_FEW_ANSWERS } from '../surrogates/learning-loop.js';
import { gridShares, type Cell, type Validation, type WindowMap, type WindowTask } from './window.js';

export const LEAST_RUNS = 20;
const [POPULATION, CANDIDATES, BATCH, TEST_RUNS] = [3000, 160, 8, 16];
/** The share of all the window's parts whose outcome may be wrong for want of runs. */
const MOST_MISCLASSIFIED = 0.005;
/** The slow prediction with errors serves only the interval, and takes a part of the sample. */
const PARTS_WITH_ERRORS = 128;

/** Parts from all over the window. Many share a design, as a design's distributions take time to set up. */
function population({ generator, space }: WindowTask, count: number, perDesign = 1): Vector[] {
  let design: Vector = new Float64Array(2);
  return Array.from({ length: count }, (_, k) => {
    if (k % perDesign === 0) design = generator.uniforms(2);
    return JointSpace.point(design, normalPoint(space.variables.random.length, generator));
  });
}

function validate(surrogate: MarginSurrogate, trials: Trial[]): Validation {
  const predictions = surrogate.predict(trials.map(({ u }) => u));
  const wrong = (shift: number): number =>
    trials.filter((trial, k) => {
      const { means, stds } = predictions[k];
      const margins = addScaled(means, fails(trial) ? -shift : shift, stdsOfRuns(stds, surrogate.noise));
      return combined(surrogate.tree, margins) <= 0 !== fails(trial);
    }).length;
  const scores = surrogate.scores(trials).flat();
  const covered = scores.filter((score) => Math.abs(score) <= Z95).length / scores.length || 0;
  return { runs: trials.length, wrong: wrong(0), surely_wrong: wrong(3), covered };
}

function cellAt(surrogate: MarginSurrogate, points: Vector[], noises: Vector[]): Cell {
  const goodShare = (margins: Vector[]): number =>
    meanOf(margins.map((each, k) => Number(combined(surrogate.tree, addScaled(each, 1, noises[k])) > 0)));
  const good = goodShare(surrogate.predict(points, false).map(({ means }) => means));
  const some = surrogate.predict(points.slice(0, PARTS_WITH_ERRORS));
  const [low, middle, high] = [-Z95, 0, Z95].map((shift) =>
    goodShare(some.map(({ means, stds }) => addScaled(means, shift, stds))),
  );
  const [least, most] = binomialInterval(Math.round(good * points.length), points.length);
  const [below, above] = [Math.hypot(good - least, middle - low), Math.hypot(most - good, high - middle)];
  return { good, interval: [Math.max(good - below, 0), Math.min(good + above, 1)] };
}

/** Learns until few outcomes are in doubt and a test on fresh runs is passed. The budget's last runs are such a test. */
async function train(surrogate: MarginSurrogate, task: WindowTask): Promise<Omit<WindowMap, 'cells'>> {
  const { space, columns, evaluator, generator, warn } = task;
  const tests = Math.min(TEST_RUNS, Math.floor(evaluator.remaining / 4));
  const spare = (): number => evaluator.remaining - tests;
  let [misclassified, isTest, passed] = [1, false, false];
  let validation: Validation | undefined;
  await learnUntilDone({
    surrogate,
    remaining: () => evaluator.remaining,
    initialDesign: () => (spare() > 0 ? firstJointPoints(space, spare(), generator) : []),
    nextPoints() {
      if (passed || evaluator.remaining === 0 || surrogate.isFlatAtLimit) return [];
      const { tree, noise } = surrogate;
      const parts = population(task, POPULATION, 5);
      const risks = surrogate
        .predict(parts)
        .map(({ means, stds }) => misclassification(tree, withNoise(means, noise, generator), stds));
      const candidates = (count: number): Vector[] =>
        [...new Set(resampled(risks, count, generator))].map((row) => parts[row]);
      misclassified = meanOf(risks);
      evaluator.expect(evaluator.used + Math.min(BATCH + tests, evaluator.remaining));
      isTest = !(misclassified > MOST_MISCLASSIFIED && spare() > 0);
      if (!isTest) return surrogate.mostInformative(candidates(CANDIDATES), Math.min(BATCH, spare()));
      const hard = candidates(tests >> 1);
      return [...hard, ...population(task, tests - hard.length)];
    },
    async evaluate(points) {
      const trials = trialsOf(await evaluator.evaluate(space.points(points)), columns, points);
      if (!isTest) return trials;
      validation = validate(surrogate, trials);
      passed = misclassified <= MOST_MISCLASSIFIED && validation.surely_wrong === 0 && validation.covered >= 0.7;
      return trials;
    },
  });
  if (!surrogate.ready) throw new RunError(TOO_FEW_ANSWERS);
  if (surrogate.isFlatAtLimit) warn(FLAT_AT_LIMIT);
  else if (!passed) {
    const why =
      misclassified > MOST_MISCLASSIFIED
        ? `may have ${share(misclassified)} of the parts wrong`
        : 'failed its test on fresh runs';
    warn(`The surrogate ${why}; raise max_evaluations.`);
  }
  return { status: surrogate.isFlatAtLimit ? 'not_converged' : passed ? 'converged' : 'max_evaluations', validation };
}

export async function learnWindow(task: WindowTask): Promise<WindowMap> {
  const { space, generator } = task;
  const surrogate = new MarginSurrogate(task.columns.tree, space.viewsOf);
  const training = await train(surrogate, task);
  const { noise } = surrogate;
  const parts = transposed(evenNormals(space.variables.random.length, generator)(task.samples));
  const noises = parts.map(() => withNoise(new Float64Array(noise.length + 1), noise, generator));
  const runs = surrogate.trials.map((trial) => {
    const [x, y] = space.designAt(trial.u);
    return { x, y, good: !fails(trial) };
  });
  const cells = gridShares(task.grid).map((design) => cellAt(surrogate, JointSpace.at(design, parts), noises));
  return { ...training, cells, runs };
}
