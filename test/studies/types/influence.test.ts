import { expect } from 'chai';
import { InputError, runStudy, summarizeStudy } from '../../../index.js';
import { benchmark } from '../methods/reliability/problems.js';
import { rejection, STANDARD_NORMAL } from '../support.js';

const [ishigami] = benchmark('influence');
const influence = (plan, study) => runStudy({ ...plan, study: { type: 'influence', ...study } });
const LINEAR = { variables: { x: STANDARD_NORMAL, y: STANDARD_NORMAL }, responses: { f: '1e6 + x + 2 * y' } };

function expectIndices(indices, { first, total }, tolerance) {
  Object.values(indices).forEach((found, k) => {
    expect(found.first).to.be.closeTo(first[k], tolerance);
    expect(found.total).to.be.closeTo(total[k], tolerance);
    expect(first[k]).to.be.within(found.first_interval[0] - 1e-9, found.first_interval[1] + 1e-9);
    expect(total[k]).to.be.within(found.total_interval[0] - 1e-9, found.total_interval[1] + 1e-9);
  });
}

describe('an influence study', () => {
  for (const method of ['sobol', 'pce']) {
    it(`has the indices of Ishigami's function by ${method}`, async () => {
      const result = await influence(ishigami.plan, { method });
      expectIndices(result.indices.f, ishigami, 0.01);
      if (method === 'pce') expect(result.evaluations).to.be.at.most(200);
      expect(summarizeStudy(result)).to.match(/x2 +0\.44\d \(/);
    });

    it(`has the indices of correlated variables by ${method}`, async () => {
      // The variance is 1 + 4 + 2. Knowing x gives the mean 2 x, and knowing y leaves x a variance of 0.75.
      const { indices } = await influence({ ...LINEAR, correlations: [['x', 'y', 0.5]] }, { method });
      expectIndices(indices.f, { first: [4 / 7, 6.25 / 7], total: [0.75 / 7, 3 / 7] }, 0.005);
    });
  }

  it('expands a product of lognormal variables', async () => {
    const variables = {
      a: { distribution: 'lognormal', mean: 1, std: 0.5 },
      b: { distribution: 'lognormal', mean: 1, std: 1 },
    };
    const { indices } = await influence({ variables, responses: { f: 'a * b' } }, { method: 'pce' });
    expectIndices(indices.f, { first: [0.25 / 1.5, 1 / 1.5], total: [0.5 / 1.5, 1.25 / 1.5] }, 1e-4);
  });

  it('says when the polynomial does not fit', async () => {
    const result = await influence({ ...LINEAR, responses: { f: 'sin(1e6 * x * y)' } }, { method: 'pce', samples: 60 });
    expect(result.status).to.equal('not_converged');
    expect(result.validation.f.error).to.be.above(0.7);
  });

  it('says when the variance lies in tails that the polynomial has not seen', async () => {
    const { indices, warnings } = await influence(
      { ...LINEAR, responses: { f: 'exp(2 * x) + 10 * y' } },
      { method: 'pce' },
    );
    const variance = Math.exp(8) - Math.exp(4);
    expect(variance / (variance + 100)).to.be.within(indices.f.x.first_interval[0], indices.f.x.first_interval[1]);
    expect(warnings.join()).to.include('tails');
  });

  it("screens design variables by Morris's method", async () => {
    const range = { lower: 0, upper: 2 };
    const plan = { variables: { a: range, b: range, c: range, d: range }, responses: { f: '-3 * a + b * c + 0 * d' } };
    const { indices, evaluations, over } = await influence(plan, { method: 'morris', samples: 64 });
    expect([evaluations, over]).to.eql([320, 'design']);
    expect([indices.f.a.mu, indices.f.a.mu_star, indices.f.a.sigma].map((each) => each.toFixed(3))).to.eql([
      '-6.000',
      '6.000',
      '0.000',
    ]);
    expect(indices.f.b.sigma).to.be.closeTo(4 / Math.sqrt(12), 0.25);
    expect(indices.f.d).to.include({ mu_star: 0, total: 0 });
  });

  for (const method of ['sobol', 'pce', 'morris']) {
    it(`keeps ${method} to its budget and its seed, and reports failed evaluations and constants`, async () => {
      const plan = { ...LINEAR, responses: { f: 'y + sqrt(x + 1.5)', same: '3' } };
      const study = { method, samples: 100, max_evaluations: 70 };
      const result = await influence(plan, study);
      expect(result.status).to.equal('max_evaluations');
      expect(result.evaluations).to.be.within(60, 70);
      expect(result.warnings.join()).to.include('failed').and.include('Nothing was seen to change same');
      expect(await influence(plan, study)).to.eql(result);
      expect(await rejection(influence(plan, { method, max_evaluations: 3 }))).to.be.instanceOf(InputError);
    });
  }
});
