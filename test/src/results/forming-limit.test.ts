import { expect } from 'chai';
import { formability } from '../../../src/results/formability.js';
import { formingLimitCurve, hardeningExponent } from '../../../src/results/forming-limit.js';
import { principalStrains } from '../../../src/results/fields.js';
import { madeUpResult, STEEL, stretch, tumble } from './made-up-result.js';

describe('principal strains', () => {
  it('matches the closed form of simple shear, under a large rotation', () => {
    const { stageEnds } = madeUpResult({ moves: [([x, y]) => tumble([x + 0.8 * y, y, 0])] });
    const { major, minor } = principalStrains(stageEnds[0]);
    for (const strain of major) expect(strain).to.be.closeTo(Math.asinh(0.4), 1e-12);
    for (const strain of minor) expect(strain).to.be.closeTo(-Math.asinh(0.4), 1e-12);
  });
});

describe('forming limit curves', () => {
  it('follows Hill on the left and Swift on the right, and says so', () => {
    const { majorAt, description } = formingLimitCurve(STEEL);
    expect(description).to.equal('Hill-Swift estimate, n = 0.2');
    expect(majorAt(-0.2)).to.be.closeTo(0.4, 1e-12);
    expect(majorAt(0)).to.equal(0.2);
    expect(majorAt((0.2 * 7) / 12)).to.be.closeTo((0.2 * 7) / 6, 1e-12);
    expect(majorAt(0.2 - 1e-9)).to.be.closeTo(0.2, 1e-8);
  });

  it("takes Considere's strain as the exponent of the other laws", () => {
    expect(hardeningExponent({ type: 'power-1', initialYield: 0, modulus: 500, exponent: 0.23 })).closeTo(0.23, 1e-8);
    expect(hardeningExponent({ type: 'linear', initialYield: 200, modulus: 300 })).to.be.closeTo(1 / 3, 1e-8);
    expect(hardeningExponent({ type: 'linear', initialYield: 200, modulus: 0 })).to.equal(0);
    const voce = { type: 'exponential', initialYield: 200, saturatedYield: 500, relaxationStrain: 0.1 };
    expect(hardeningExponent(voce)).to.be.closeTo(0.1 * Math.log(6.6), 1e-8);
  });

  it('gives Keeler-Brazier in any length unit', () => {
    const { majorAt } = formingLimitCurve({ ...STEEL, thickness: 0.001 }, { type: 'keeler-brazier', lengthUnit: 'm' });
    expect(Math.expm1(majorAt(0))).to.be.closeTo(0.35648, 1e-5);
    expect(Math.expm1(majorAt(Math.log(1.1)))).to.be.closeTo(0.41648, 1e-5);
    expect(majorAt(-0.1) - majorAt(0)).to.be.closeTo(0.1, 1e-12);
  });

  it('interpolates a measured curve', () => {
    const points = [
      [-0.2, 0.5],
      [0, 0.3],
    ];
    expect(formingLimitCurve(STEEL, { type: 'measured', points }).majorAt(-0.05)).to.be.closeTo(0.35, 1e-12);
  });
});

describe('formability zones', () => {
  const sharesAt = (major, minor, thresholds) => {
    const result = madeUpResult({ moves: [stretch(major, minor)], thickness: () => Math.exp(-major - minor) });
    return formability(result.stageEnds[0], { thresholds }).shares;
  };

  it('puts each state of strain in its zone', () => {
    expect(sharesAt(0.25, 0).splits).to.be.closeTo(1, 1e-12);
    expect(sharesAt(0.15, 0).risk_of_splits).to.be.closeTo(1, 1e-12);
    expect(sharesAt(0.1, 0.1, { maxThinning: 0.15 }).excessive_thinning).to.be.closeTo(1, 1e-12);
    expect(sharesAt(0.1, 0.1).safe).to.be.closeTo(1, 1e-12);
    expect(sharesAt(0.005, 0).too_little_stretch).to.be.closeTo(1, 1e-12);
    expect(sharesAt(0.2, -0.18).wrinkling_tendency).to.be.closeTo(1, 1e-12);
    expect(sharesAt(0.1, -0.2).wrinkles).to.be.closeTo(1, 1e-12);
  });
});
