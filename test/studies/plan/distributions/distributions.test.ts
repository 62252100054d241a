import { expect } from 'chai';
import { normalCdf, normalQuantile } from '../../../../src/maths/standard-normal.js';
import { Tabulated } from '../../../../src/maths/tabulated.js';
import { ParameterError } from '../../../../studies/plan/distributions/distribution.js';
import { FAMILIES } from '../../../../studies/plan/distributions/families.js';
import { CorrelationError, natafFactor } from '../../../../studies/plan/distributions/nataf.js';
import { expectRelative } from '../../support.js';

// From SciPy 1.17: family, parameters, reach, the values at u = -reach, -1.3, 0.4 and reach, mean, std.
// prettier-ignore
const SCIPY = [
  ['normal', {mean: 10, std: 2}, 8, [-6.0, 7.4, 10.8, 26.0], 10.0, 2.0],
  ['lognormal', {mean: 10, cov: 0.2}, 8, [2.011010099557, 7.580050605743, 10.61418821109, 47.81370624396], 10.0, 2.0],
  ['gumbel', {mean: 10, std: 2}, 8, [3.555107997564, 7.777440295548, 10.44350104864, 63.69962349247], 10.0, 2.0],
  ['weibull', {mean: 10, std: 2}, 8, [0.02573293646907, 7.282287496111, 10.91847330355, 19.94254589977], 10.0, 2.0],
  ['exponential', {mean: 2, std: 2}, 8, [1.244192114854e-15, 0.2036236053353, 2.130868098379, 70.02687431983], 2.0, 2.0],
  ['gamma', {mean: 10, std: 2}, 8, [1.116807021383, 7.507247210737, 10.68220377097, 35.1987069877], 10.0, 2.0],
  ['beta', {mean: 10, std: 2, lower: 4, upper: 20}, 8, [4.005097593075, 7.424026691981, 10.75611398725, 19.86419020882], 10.0, 2.0],
  ['uniform', {lower: 0, upper: 3}, 4, [9.501372549936e-05, 0.2904014537568, 1.966265224831, 2.999904986275], 1.5, 0.8660254038],
  ['normal', {mean: 0, std: 1, lower: 6}, 4, [6.000005142782, 6.016510360977, 6.170692987029, 7.502749496267], 6.158482605, 0.1548794266],
  ['normal', {mean: 10, std: 2, lower: 9, upper: 15}, 4, [9.000123286623, 9.362037373043, 11.39763605573, 14.99752750789], 10.97639011, 1.327900751],
];

describe('distributions', () => {
  for (const [family, parameters, reach, values, mean, std] of SCIPY) {
    it(`${family} ${JSON.stringify(parameters)} is right in both tails, and maps back`, () => {
      const distribution = FAMILIES[family](parameters);
      [-reach, -1.3, 0.4, reach].forEach((u, index) => {
        expectRelative(distribution.fromNormal(u), values[index], 1e-10);
        expect(distribution.toNormal(distribution.fromNormal(u))).to.be.closeTo(u, 1e-8);
      });
      if (distribution.quantile) expectRelative(distribution.quantile(normalCdf(-1.3)), values[1], 1e-10);
      expectRelative(distribution.mean, mean, 1e-8);
      expectRelative(distribution.std, std, 1e-8);
    });
  }

  it('knows the far tail of the normal distribution', () => {
    expectRelative(normalCdf(-10), 7.619853024160527e-24, 1e-13);
    for (let u = -37; u < 1; u += 0.0371) expect(normalQuantile(normalCdf(u))).to.be.closeTo(u, 1e-13);
    expect([0, 1].map(normalQuantile)).to.eql([-Infinity, Infinity]);
  });

  it('truncates at a bound outside the support as if it were not there', () => {
    for (const family of ['lognormal', 'weibull', 'gamma', 'exponential']) {
      const [cut, whole] = [{ lower: -1 }, {}].map((bound) => FAMILIES[family]({ mean: 3, std: 1, ...bound }));
      expectRelative(cut.fromNormal(-2), whole.fromNormal(-2), 1e-10);
    }
  });

  it('tabulates only what it can fit to twelve digits', () => {
    const kinked = (u) => 2 + Math.abs(u - 0.1) + Math.sin(u);
    const fast = new Tabulated(kinked);
    for (let u = -7; u < 7; u += 0.0137) expectRelative(fast.at(u), kinked(u), 1e-11);
  });

  for (const [family, parameters, cause] of [
    ['normal', { mean: 1 }, 'scatter is missing'],
    ['normal', { mean: 1, std: 1, cov: 1 }, 'keep one'],
    ['normal', { mean: 0, cov: 0.1 }, 'give std'],
    ['normal', { mean: 1, std: -1 }, 'positive'],
    ['normal', { mean: 0.8, std: 0.01, lower: 700 }, 'cut off the whole'],
    ['lognormal', { mean: -1, std: 1 }, 'only positive'],
    ['uniform', { lower: 2, upper: 1 }, 'less than upper'],
    ['beta', { lower: 0, upper: 1, mean: 0.5, std: 0.6 }, 'less than 0.5'],
  ]) {
    it(`refuses ${family} ${JSON.stringify(parameters)}`, () => {
      expect(() => FAMILIES[family](parameters)).to.throw(ParameterError, cause);
    });
  }
});

describe('the Nataf model', () => {
  const ofImages = (a, b, coefficient) => natafFactor([a, b], [{ first: 0, second: 1, coefficient }])[1][0];
  const lognormal = (cov) => FAMILIES.lognormal({ mean: 1, cov });

  it('matches the closed forms for lognormal and for uniform pairs', () => {
    const exact = Math.log1p(0.5 * 0.3) / Math.sqrt(Math.log1p(0.09) * Math.log1p(1));
    expect(ofImages(lognormal(0.3), lognormal(1), 0.5)).to.be.closeTo(exact, 1e-10);
    const uniform = FAMILIES.uniform({ lower: 0, upper: 1 });
    expect(ofImages(uniform, uniform, -0.7)).to.be.closeTo(2 * Math.sin((-0.7 * Math.PI) / 6), 1e-10);
  });

  it('names the range that two distributions can reach', () => {
    expect(() => ofImages(lognormal(1), lognormal(1), -0.6)).to.throw(CorrelationError, 'between -0.500 and 1.000');
  });

  it('refuses correlations that contradict each other', () => {
    const normal = FAMILIES.normal({ mean: 0, std: 1 });
    const chain = [0, 1].map((first) => ({ first, second: first + 1, coefficient: 0.9 }));
    expect(() => natafFactor([normal, normal, normal], chain)).to.throw(CorrelationError, 'positive definite');
  });
});
