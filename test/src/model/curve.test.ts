import { expect } from 'chai';
import { LoadHistory } from '../../../src/model/curve.js';
import { yieldStress } from '../../../src/model/material.js';

const valuesOf = (curve, times, shaping = {}) => {
  const history = new LoadHistory(
    { scale: 1, curve },
    { start: 0, end: 10 },
    { ramp: 0.001, fallsAtEnd: true, ...shaping },
  );
  return times.map((time) => history.at(time));
};

describe('time curves', () => {
  const trapezoid = { type: 'constant', amplitude: 4, start: 2, stop: 10, rise: 2, fall: 1 };

  it('makes a constant curve a trapezoid that is zero outside', () => {
    expect(valuesOf(trapezoid, [1, 3, 5, 9.5, 10])).to.deep.equal([0, 2, 4, 2, 0]);
  });

  it('holds a constant curve at the end of a Flow stage', () => {
    expect(valuesOf(trapezoid, [10], { fallsAtEnd: false })).to.deep.equal([4]);
  });

  it('turns a jump into a short ramp', () => {
    const [middle, top, after] = valuesOf({ ...trapezoid, rise: 0, fall: 0, stop: 8 }, [2.005, 7.9, 8]);
    expect(middle).to.be.closeTo(2, 1e-9);
    expect([top, after]).to.deep.equal([4, 0]);
  });

  it('starts a linear curve at its own start, and is zero outside', () => {
    expect(valuesOf({ type: 'linear', slope: 3, start: 2, stop: 6 }, [1, 4, 6, 7])).to.deep.equal([0, 6, 12, 0]);
  });

  it('holds the end values of a discrete curve', () => {
    expect(
      valuesOf(
        {
          type: 'discrete',
          points: [
            [1, 5],
            [3, 9],
          ],
        },
        [0, 2, 4],
      ),
    ).to.deep.equal([5, 7, 9]);
  });
});

describe('hardening laws', () => {
  it('saturates the exponential law at YLDM', () => {
    const law = { type: 'exponential', initialYield: 200, saturatedYield: 500, relaxationStrain: 0.1 };
    expect(yieldStress(law, 0)).to.equal(200);
    expect(yieldStress(law, 0.1)).to.be.closeTo(500 - 300 / Math.E, 1e-9);
    expect(yieldStress(law, 10)).to.be.closeTo(500, 1e-9);
  });
});
