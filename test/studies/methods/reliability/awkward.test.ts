// Limit states on which a method could be sure of a wrong answer.
import { expect } from 'chai';
import { normalCdf } from '../../../../src/maths/standard-normal.js';
import { expectRelative } from '../../support.js';
import { reliability, solved } from './problems.js';

describe('FORM on awkward limit states', () => {
  const form = (failure, responses = {}) => reliability(failure, { method: 'form' }, responses);

  it('keeps apart design points that lie close together', async () => {
    expectRelative((await form('x > 0 or y > 0')).pf, 0.75, 0.01);
    for (const band of ['abs(x) < 0.1', 'x^2 < 0.01 + 0.001 * x']) {
      expectRelative((await form(band)).pf, 1 - 2 * normalCdf(-0.1), 0.01);
    }
  });

  it('counts every cut set at a shared design point, and lists the point once', async () => {
    const { pf, design_points } = await form('x > 3 and y > -0.1 or x > 3 and y < 0.1');
    expectRelative(pf, normalCdf(-3), 0.02);
    expect(design_points).to.have.length(1);
  });

  it('says when it leaves out parts whose evaluation fails', async () => {
    const near = await form('x > 3', { root: 'sqrt(2 - y)' });
    expect(near.status).to.equal('not_converged');
    expect(near.warnings.join()).to.include('may be far too low');
    const far = await form('x > 3', { root: 'sqrt(4 - y)' });
    expect(far.status).to.equal('converged');
    expect(far.warnings.join()).to.include('further out than the design point');
    const amongBadParts = await form('x > 3', { root: 'sqrt(3.5 - x)' });
    expect(amongBadParts.failed_evaluations).to.be.above(0);
    expect(amongBadParts.warnings.join()).not.to.include('leaves out');
  });
});

describe('mean-value', () => {
  it('puts its design point on the limit where the mean part fails', async () => {
    const [point] = (await reliability('x < 1', { method: 'mean-value' })).design_points;
    expect(point.variables.x).to.be.closeTo(1, 1e-4);
    expect(point.beta).to.be.closeTo(-1, 1e-4);
  });
});

describe('active learning on awkward margins', () => {
  const method = 'active-learning';

  it('tells a strict comparison from a loose one where the response is rounded', async () => {
    for (const [operator, beta] of Object.entries({ '>': 3.1, '>=': 3 })) {
      const { status, interval } = await reliability(`floor(6 * x + 8 * y) ${operator} 30`, { method });
      expect(status).to.equal('converged');
      expect(normalCdf(-beta), operator).to.be.within(interval[0], interval[1]);
    }
  });

  it('gives up at once where good parts lie exactly at the limit', async () => {
    const result = await reliability('(x > 2 ? x - 2 : 0) > 0', { method });
    expect(result).to.deep.include({ status: 'not_converged', interval: [0, 1] });
    expect(result.evaluations).to.be.below(30);
    expect(result.warnings.join()).to.include('move the limit');
  });

  it('learns a margin that spans five orders of magnitude', async () => {
    const result = await solved('RP31', { method, max_evaluations: 150 });
    expect(result.status).to.equal('converged');
    expectRelative(result.pf, result.truth, 0.1);
  });
});

describe('auto on awkward margins', () => {
  it('finds failure beyond a plateau', async () => {
    const result = await reliability('(x > 3.8 ? x - 3.8 : 0) > 0.2');
    expect(result.status).to.equal('converged');
    expectRelative(result.pf, normalCdf(-4), 0.15);
  });

  it('samples common failures at least as well as its own trial', async () => {
    expect((await reliability('x + y > 0')).samples).to.be.at.least(5000);
  });
});
