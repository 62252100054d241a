import { expect } from 'chai';
import { smoothExtreme } from '../../../../studies/running/models/deck/outputs.js';
import { runStudy } from '../../../../studies/run-study.js';
import { summarizeStudy } from '../../../../studies/result.js';
import { expectRelative, rejection } from '../../support.js';

const evaluate = (variables, responses, study = {}) =>
  runStudy({ variables, responses, study: { type: 'evaluate', gradients: 'fdm', ...study } });

describe('finite differences of formulas', () => {
  it('suit variables of very different scales, and are counted', async () => {
    const result = await evaluate(
      {
        tiny: { lower: 1e-9, upper: 5e-9, initial: 2e-9 },
        huge: { distribution: 'lognormal', mean: 2e11, cov: 0.05 },
        narrow: { lower: 1e6, upper: 1e6 + 1, initial: 1e6 + 0.5 },
        zero: { distribution: 'normal', mean: 0, std: 1e-4 },
        constant: 3,
      },
      { f: 'constant * tiny^2 * sqrt(huge)', g: 'sin(narrow - 1e6) + exp(1e4 * zero)' },
    );
    const { f, g } = result.gradients;
    expectRelative(f.tiny, 6 * 2e-9 * Math.sqrt(2e11), 1e-7);
    expectRelative(f.huge, (1.5 * 4e-18) / Math.sqrt(2e11), 1e-7);
    expectRelative(g.narrow, Math.cos(0.5), 1e-5);
    expectRelative(g.zero, 1e4, 1e-7);
    expect(f).to.include({ narrow: 0, zero: 0 }).and.not.have.property('constant');
    expect(result.evaluations).to.equal(9);
    expect(summarizeStudy(result)).to.match(/narrow +0 +0\.8776/);
  });

  it('stay inside the bounds, and keep their order there', async () => {
    const variables = { a: { lower: 1, upper: 2, initial: 1 }, b: { lower: 1, upper: 2, initial: 2 } };
    const result = await evaluate(variables, { f: 'a^3 * b^3 + 0 * sqrt(a - 1) + 0 * sqrt(2 - b)' });
    expect(result.failed_evaluations).to.equal(0);
    expectRelative(result.gradients.f.a, 24, 1e-8);
    expectRelative(result.gradients.f.b, 12, 1e-8);
  });

  it('carry a mean along with the design variable that sets it', async () => {
    const variables = { d: { lower: 1, upper: 5 }, x: { distribution: 'normal', mean: '2 * d', std: 0.1 } };
    const { gradients } = await evaluate(variables, { f: 'x^2' });
    expectRelative(gradients.f.x, 12, 1e-8);
    expectRelative(gradients.f.d, 24, 1e-8);
  });

  it('use the other side where one fails, and say so where both do', async () => {
    const variables = { x: { lower: 0, upper: 2 } };
    const oneSide = await evaluate(variables, { f: 'x^2 + 0 * sqrt(1 - x)' });
    expectRelative(oneSide.gradients.f.x, 2, 1e-4);
    expect(oneSide.failed_evaluations).to.equal(1);
    const neither = await evaluate(variables, { f: 'sqrt(-(x - 1)^2)' });
    expect(neither).to.include({ status: 'no_gradients' }).and.not.have.property('gradients');
  });

  it('refuse what cannot be done', async () => {
    const refusal = async (study, variables = { x: { lower: 0, upper: 2 } }) =>
      (await rejection(evaluate(variables, { f: 'x' }, study))).message;
    expect(await refusal({ gradients: 'semi' })).to.include('only the flow solver');
    expect(await refusal({ check_gradients: true })).to.include('only Flow');
    expect(await refusal({ max_evaluations: 2 })).to.include('take up to 3 evaluations');
    expect(await refusal({}, { x: 1 })).to.include('something that varies');
  });
});

describe('the smooth extreme', () => {
  const field = (a, b) => Float64Array.from([a, b, ...Array.from({ length: 98 }, (_, k) => k / 200)]);

  it('lies just beyond the extreme, on either side', () => {
    expect(smoothExtreme(field(1, 1), 'largest')).to.be.within(1.001, 1.01);
    expect(smoothExtreme(field(-1, -1), 'least')).to.be.within(-1.01, -1.001);
    expect(smoothExtreme(new Float64Array(5).fill(2), 'least')).to.equal(2);
  });

  it('has one slope where two elements change places', () => {
    const at = (t) => smoothExtreme(field(1 + t, 1), 'largest');
    expect((at(1e-6) - at(0)) / 1e-6).to.be.closeTo(0.5, 0.01);
    expect((at(0) - at(-1e-6)) / 1e-6).to.be.closeTo(0.5, 0.01);
  });
});
