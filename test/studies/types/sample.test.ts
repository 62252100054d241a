import { expect } from 'chai';
import { InputError, RunError, runStudy, summarizeStudy } from '../../../index.js';
import { expectRelative, rejection, STANDARD_NORMAL } from '../support.js';

const sample = (variables, responses, study = {}, rest = {}) =>
  runStudy({ variables, responses, study: { type: 'sample', ...study }, ...rest });

describe('an evaluate study', () => {
  it('takes means, initial values and constants, with responses in any order', async () => {
    const variables = {
      d: { lower: 0, upper: 10, initial: 3 },
      x: { distribution: 'lognormal', mean: '2 * d', cov: 0.5 },
      u: { distribution: 'uniform', lower: 0, upper: 1 },
      c: 100,
    };
    const result = await runStudy({ variables, responses: { b: 'a + c', a: 'x + u' }, study: { type: 'evaluate' } });
    expect(result).to.deep.include({ status: 'completed', evaluations: 1, responses: { b: 106.5, a: 6.5 } });
    expect(summarizeStudy(result)).to.match(/b +106.5/);
  });

  it('fails with the reason when its one evaluation does', async () => {
    const error = await rejection(runStudy({ responses: { y: '1 / 0' }, study: { type: 'evaluate' } }));
    expect(error).to.be.instanceOf(RunError).with.property('message').that.includes('y is infinite');
  });
});

describe('a sample study', () => {
  const x = { distribution: 'normal', mean: 10, std: 2 };

  for (const method of ['random', 'lhs', 'sobol']) {
    it(`finds a normal variable's statistics and capability by ${method}`, async () => {
      const limits = { y: { lower: 4, upper: 14 }, z: [null, 19] };
      const result = await sample({ x }, { y: 'x', z: 'x' }, { method, samples: 100_000, limits });
      const { y, z } = result.statistics;
      expectRelative(y.mean, 10, 0.002);
      expectRelative(y.std, 2, 0.01);
      expectRelative(y.quantiles['0.95'], 13.2897, 0.005);
      expectRelative(y.cp, 10 / 12, 0.01);
      expectRelative(y.cpk, 4 / 6, 0.01);
      expectRelative(y.outside, 0.02275 + 0.00135, 0.07);
      expectRelative(z.cpk, 1.5, 0.01);
      expect(z.cp).to.be.null;
      expect(summarizeStudy(result)).to.match(/y is below 4 or above 14 in 2.\d % of the samples; Cp 0.8\d; Cpk 0.6\d/);
    });
  }

  it('gives skewed variables the correlation that was asked for', async () => {
    const variables = {
      a: { distribution: 'exponential', mean: 1, std: 1 },
      b: { distribution: 'gumbel', mean: 0, std: 1 },
    };
    const study = { method: 'sobol', samples: 2 ** 16 };
    const { statistics } = await sample(variables, { product: '(a - 1) * b' }, study, {
      correlations: [['b', 'a', -0.6]],
    });
    expect(statistics.product.mean).to.be.closeTo(-0.6, 0.002);
  });

  it('covers the design ranges, with the means that follow from them', async () => {
    const variables = { d: { lower: 1, upper: 3 }, x: { distribution: 'normal', mean: '10 * d', std: 1 } };
    const result = await sample(variables, { y: 'x' }, { method: 'factorial', samples: 3, over: 'design' });
    expect(result.statistics.y).to.include({ min: 10, max: 30, mean: 20, std: 10 });
    expect(await sample({ d: variables.d }, { y: 'd' })).to.include({ over: 'design' });
  });

  it('puts a grid at three standard deviations, and says what its statistics are worth', async () => {
    const result = await sample({ a: x, b: x }, { y: 'a + b' }, { method: 'central-composite' });
    expect(result.evaluations).to.equal(9);
    expect(result.statistics.y).to.include({ min: 8, max: 32 });
    expect(result.warnings.join()).to.include('not those of production');
  });

  it('reports the points that have no value, and goes on', async () => {
    const result = await sample({ x: STANDARD_NORMAL }, { y: 'sqrt(x)', same: 'x' }, { samples: 1000 });
    expect(result.failed_evaluations).to.equal(500);
    expect(result.failure_reasons).to.have.length(1);
    expect(result.failure_reasons[0]).to.include({ message: 'y is not a number (NaN)', count: 500 });
    expect(result.statistics.same.min).to.be.above(0);
  });

  it('gives a constant no scatter and no Cpk', async () => {
    const { statistics } = await sample({ x }, { y: '0.1 + 0 * x' }, { samples: 333, limits: { y: { upper: 1 } } });
    expect(statistics.y).to.include({ mean: 0.1, std: 0, cpk: null });
  });

  it('keeps to its budget, and refuses a grid that cannot', async () => {
    const study = { samples: 50, max_evaluations: 20 };
    expect(await sample({ x }, { y: 'x' }, study)).to.include({ status: 'max_evaluations', evaluations: 20 });
    expect(await rejection(sample({ x }, { y: 'x' }, { ...study, method: 'factorial' }))).to.be.instanceOf(InputError);
  });
});
