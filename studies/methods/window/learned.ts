import { RunError } from '../../../src/errors.js';
import { along, meanOf, transposed, type Vector } from '../../../src/maths/dense.js';
import { binomialInterval, Z95 } from '../../../src/maths/intervals.js';
import { normalQuantile } from '../../../src/maths/normal-quantile.js';
import { normalCdf } from '../../../src/maths/standard-normal.js';
import { share } from '../../../src/text/format.js';
import { firstJointPoints } from '../designs/initial-designs.js';
import { evenNormals, normalPoint, resampled } from '../designs/normal-points.js';
import { JointSpace } from '../joint-space.js';
import { MarginSurrogate, RESTS_ON_LIMIT } from '../reliability/learning/margin-surrogate.js';
import { fails, trialsOf, type Trial } from '../reliability/limit-state.js';
import { combined } from '../reliability/modes.js';
import { gridShares, type Cell, type Validation, type WindowMap, type WindowTask } from './window.js';

export const LEAST_RUNS = 20;
const [POPULATION, CANDIDATES, BATCH, TEST_RUNS] = [3000, 160, 8, 16];
/** The share of all the window's parts whose outcome may be wrong for want of runs. */
const MOST_DOUBT = 0.005;
/** The slow prediction with errors serves only the interval, and takes a part of the sample. */
const PARTS_WITH_ERRORS = 128;

class WindowLearner {
  readonly surrogate: MarginSurrogate;

  constructor(private readonly task: WindowTask) {
    this.surrogate = new MarginSurrogate(task.columns.tree, task.space.viewsOf);
  }

  async run(points: Vector[]): Promise<Trial[]> {
    const { evaluator, space, columns } = this.task;
    const affordable = points.slice(0, evaluator.remaining);
    return trialsOf(await evaluator.evaluate(space.points(affordable)), columns, affordable);
  }

  /** Parts from all over the window. Many share a design, as a design's distributions take time to set up. */
  population(count: number, perDesign = 1): Vector[] {
    const { generator, space } = this.task;
    let design: Vector = new Float64Array(2);
    return Array.from({ length: count }, (_, k) => {
      if (k % perDesign === 0) design = generator.uniforms(2);
      return JointSpace.point(design, normalPoint(space.variables.random.length, generator));
    });
  }

  /** For each point, the chance that the surrogate has its outcome wrong. */
  risks(points: Vector[]): number[] {
    const { surrogate } = this;
    return surrogate.forecast(points).map(({ means, stds }) => {
      const noisy = this.withNoise(means);
      return (
        normalCdf(
          -Math.abs(
            combined(
              surrogate.tree,
              noisy.map((mean, mode) => mean / stds[mode]),
            ),
          ),
        ) + 1e-200
      );
    });
  }

  doubtful(points: Vector[], risks: number[], count: number): Vector[] {
    return [...new Set(resampled(risks, count, this.task.generator))].map((row) => points[row]);
  }

  validate(trials: Trial[]): Validation {
    const { surrogate } = this;
    const forecasts = surrogate.forecast(trials.map(({ u }) => u));
    const wrong = (shift: number): number =>
      trials.filter((trial, k) => {
        const { means, stds } = forecasts[k];
        const spread = stds.map((std, mode) => Math.hypot(std, surrogate.noise[mode] ?? 0));
        return combined(surrogate.tree, along(means, fails(trial) ? -shift : shift, spread)) <= 0 !== fails(trial);
      }).length;
    const scores = surrogate.scores(trials).flat();
    const covered = scores.filter((score) => Math.abs(score) <= Z95).length / scores.length || 0;
    return { runs: trials.length, wrong: wrong(0), surely_wrong: wrong(3), covered };
  }

  cellAt(design: number[], parts: Vector[], noises: Vector[]): Cell {
    const { surrogate } = this;
    const points = parts.map((u) => JointSpace.point(design, u));
    const goodShare = (margins: Vector[]): number =>
      meanOf(margins.map((each, k) => Number(combined(surrogate.tree, along(each, 1, noises[k])) > 0)));
    const good = goodShare(surrogate.forecast(points, false).map(({ means }) => means));
    const some = surrogate.forecast(points.slice(0, PARTS_WITH_ERRORS));
    const [low, middle, high] = [-Z95, 0, Z95].map((shift) =>
      goodShare(some.map(({ means, stds }) => along(means, shift, stds))),
    );
    const [least, most] = binomialInterval(Math.round(good * parts.length), parts.length);
    return {
      good,
      interval: [
        Math.max(good - Math.hypot(good - least, middle - low), 0),
        Math.min(good + Math.hypot(most - good, high - middle), 1),
      ],
    };
  }

  withNoise(means: Vector): Vector {
    const { noise } = this.surrogate;
    return means.map((mean, mode) => mean + (noise[mode] ?? 0) * normalQuantile(this.task.generator.uniform()));
  }
}

/** One surrogate over the two axes and the random variables, which learns where a part's outcome is in doubt. */
export async function learnWindow(task: WindowTask): Promise<WindowMap> {
  const { space, evaluator, generator, warn } = task;
  const learner = new WindowLearner(task);
  const { surrogate } = learner;
  const dimension = space.variables.random.length;
  const tests = Math.min(TEST_RUNS, Math.floor(evaluator.remaining / 4));
  while (!surrogate.ready) {
    if (evaluator.remaining <= tests) throw new RunError('Too few evaluations gave an answer to learn from.');
    surrogate.learn(await learner.run(firstJointPoints(2, dimension, evaluator.remaining - tests, generator)));
  }
  let [doubt, validation, passed]: [number, Validation | undefined, boolean] = [1, undefined, false];
  while (!passed && evaluator.remaining > 0 && !surrogate.restsOnLimit) {
    const population = learner.population(POPULATION, 5);
    const risks = learner.risks(population);
    doubt = meanOf(risks);
    evaluator.expect(evaluator.used + Math.min(BATCH + tests, evaluator.remaining));
    if (doubt > MOST_DOUBT && evaluator.remaining > tests) {
      const count = Math.min(BATCH, evaluator.remaining - tests);
      surrogate.learn(
        await learner.run(surrogate.mostInformative(learner.doubtful(population, risks, CANDIDATES), count)),
      );
      continue;
    }
    const hard = learner.doubtful(population, risks, tests >> 1);
    const trials = await learner.run([...hard, ...learner.population(tests - hard.length)]);
    validation = learner.validate(trials);
    passed = doubt <= MOST_DOUBT && validation.surely_wrong === 0 && validation.covered >= 0.7;
    surrogate.learn(trials);
  }
  if (surrogate.restsOnLimit) warn(RESTS_ON_LIMIT);
  else if (!passed) {
    const why = doubt > MOST_DOUBT ? `may have ${share(doubt)} of the parts wrong` : 'failed its test on fresh runs';
    warn(`The surrogate ${why}; raise max_evaluations.`);
  }
  const parts = transposed(evenNormals(dimension, generator)(task.samples));
  const noises = parts.map(() => learner.withNoise(new Float64Array(surrogate.noise.length + 1)));
  const runs = surrogate.trials.map((trial) => {
    const [x, y] = space.designAt(trial.u);
    return { x, y, good: !fails(trial) };
  });
  const cells = gridShares(task.grid).map((design) => learner.cellAt(design, parts, noises));
  const status = surrogate.restsOnLimit ? 'not_converged' : passed ? 'converged' : 'max_evaluations';
  return { status, cells, validation, runs };
}
