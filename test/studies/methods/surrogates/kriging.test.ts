import { expect } from 'chai';
import { stdOf } from '../../../../src/maths/dense.js';
import { Generator } from '../../../../src/maths/generator.js';
import { normalQuantile } from '../../../../src/maths/standard-normal.js';
import { Kriging } from '../../../../studies/methods/surrogates/kriging.js';
import {
  costGradient,
  dataOf,
  initialHyperparameters,
  solve,
} from '../../../../studies/methods/surrogates/likelihood.js';

const cube = (count, dimension, seed) => {
  const generator = Generator.fromSeed(seed);
  return Array.from({ length: count }, () => generator.uniforms(dimension));
};
const wave = ([x, y]) => 1000 + Math.sin(6 * x) + y * y;

describe('kriging', () => {
  for (const kernel of ['gaussian', 'matern52', 'matern32'] as const) {
    it(`has the gradient of its likelihood, with the ${kernel} kernel`, () => {
      const points = cube(15, 2, 1);
      const data = dataOf(points, Float64Array.from(points as never[], wave));
      const at = initialHyperparameters(kernel, 2);
      at.logs[0] -= 1;
      const costAt = (axis, step) =>
        solve(data, { kernel, logs: at.logs.map((v, i) => v + (i === axis ? step : 0)) })!.cost;
      costGradient(data, at, solve(data, at)!).forEach((slope, axis) => {
        expect(slope).to.be.closeTo((costAt(axis, 1e-4) - costAt(axis, -1e-4)) / 2e-4, 1e-4);
      });
    });
  }

  it('learns a smooth function beside an idle axis, and knows its error', () => {
    const points = cube(40, 3, 2);
    const model = Kriging.fit(points, (points as never[]).map(wave));
    const checks = cube(200, 3, 3).map((point) => ({ ...model.predict(point), truth: wave(point as never), point }));
    expect(stdOf(checks.map(({ mean, truth }) => mean - truth))).to.be.below(0.005);
    expect(checks.filter(({ mean, std, truth }) => Math.abs(mean - truth) < 3 * std).length).to.be.above(180);
    for (const { mean, point } of checks) expect(model.mean(point)).to.be.closeTo(mean, 1e-6);
  });

  it('estimates noise, and sees through it', () => {
    const [points, generator] = [cube(120, 2, 4), Generator.fromSeed(5)];
    const values = points.map((point) => wave(point as never) + 0.1 * normalQuantile(generator.uniform()));
    const model = Kriging.fit(points, values);
    expect(model.noise).to.be.closeTo(0.1, 0.02);
    expect(stdOf(points.map((point) => model.mean(point) - wave(point as never)))).to.be.below(0.05);
  });

  it('is sure of a point that it believes', () => {
    const points = cube(8, 2, 6);
    const model = Kriging.fit(points, (points as never[]).map(wave));
    const [before, after] = [model, model.believing([2, 2])].map((each) => each.predict([2, 2]));
    expect(after.mean).to.be.closeTo(before.mean, 1e-6);
    expect(after.std).to.be.below(before.std / 3);
  });

  it('bears repeated points and constant values', () => {
    const point = Float64Array.of(1, 2);
    expect(Kriging.fit([point, point, point], [7, 7, 7]).mean([0, 0])).to.be.closeTo(7, 1e-6);
  });
});
