import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import fc from 'fast-check';
import { extract } from '../../../../../studies/running/models/command/extract.js';
import { formatNumber } from '../../../../../studies/running/models/command/template.js';

describe("a template's number formats", () => {
  it("agree with C's printf", () => {
    const values = [0, 1 / 3, -2 / 3, 210000.1, -9.9999996, 1.234e-7, 0.000123456789, 7.1e12, 100];
    for (const format of ['%.3f', '%20.4f', '%-20.1f', '%+020.2f', '%e', '%14.5E', '%.0e', '%g', '%.3g', '%12.4G']) {
      const printed = execFileSync('printf', [`${format}|`, ...values.map(String)], {
        env: { ...process.env, LC_ALL: 'C' },
      });
      expect(values.map((value) => `${formatNumber(value, format)}|`).join(''), format).to.equal(`${printed}`);
    }
    expect([formatNumber(41.7, '%5d'), formatNumber(0.1 + 0.2)]).to.eql(['   42', '0.30000000000000004']);
  });

  it('fill a bare width with as many digits as fit, and a point', () => {
    const fields = [1 / 3, 210000, -1.23456789e-9, 123456789012].map((value) => formatNumber(value, '8'));
    expect(fields).to.eql(['0.333333', ' 210000.', '-1.23e-9', '1.235e11']);
    const property = fc.property(fc.double({ min: 1e-90, max: 1e90, noNaN: true }), (size) => {
      const text = formatNumber(-size, '16');
      return text.length === 16 && text.includes('.') && Math.abs(Number(text) / -size - 1) < 1e-9;
    });
    fc.assert(property, { seed: 1 });
  });

  it('never overrun a field', () => {
    expect(() => formatNumber(123456.789, '%8.3f')).to.throw('123456.789 does not fit in 8 columns');
    expect(() => formatNumber(-1e-100, '5')).to.throw('does not fit');
  });
});

describe('an extractor', () => {
  const LOG = 'step 1 force = 1.5D+02\nstep 2 force = -3.0E2\nstep 3 force = 2.5-101\n';
  const regex = 'force = (\\S+)$';

  it('picks among the matches of a regular expression', () => {
    const picks = [undefined, 'first', 2, 'min', 'max', 'max_abs', 'sum', 'mean'];
    const expected = [2.5e-101, 150, -300, -300, 150, 300, -150, -50];
    expect(picks.map((pick) => extract(LOG, { regex, pick }))).to.eql(expected);
  });

  it('reads columns of CSV with any usual delimiter', () => {
    expect(extract('# note\nt, "f, z"\n0, 1\n1, 4\n\n', { column: 'f, z' })).to.equal(4);
    expect(extract('t;f\n0;7,850\n', { column: 'f' })).to.equal(7.85);
    for (const text of ['t\tf\n0\t3\n1\t5', '0,3\n1,5'])
      expect(extract(text, { column: 2, pick: 'first' })).to.equal(3);
  });

  it('tells a heading from a first row, where the column is given by its number', () => {
    const first = (text) => extract(text, { column: 2, pick: 'first' });
    expect(['0;7,850\n1;9', 'time,101\n0,7.85', 'tip,7.85\nroot,9'].map(first)).to.eql([7.85, 7.85, 7.85]);
    expect(() => first('0,NaN\n1,9')).to.throw('is not a number');
  });

  it('follows a path in JSON', () => {
    const text = '{"a": {"list": [1, 9, 4], "ok": true}, "NaN": NaN}';
    const extractors = [{ json: 'a.list[1]' }, { json: 'a.list', pick: 'sum' }, { json: 'a.ok' }];
    expect(extractors.map((each) => extract(text, each))).to.eql([9, 14, 1]);
    expect(() => extract(text, { json: 'NaN' })).to.throw('"NaN" is not a number');
  });

  it('never makes up a number', () => {
    expect(() => extract('force = *******', { regex })).to.throw('is not a number');
    expect(() => extract('', { regex })).to.throw('nothing matches');
    expect(() => extract(LOG, { regex, pick: 4 })).to.throw('found 3 values');
    expect(() => extract('t,force\n0,1\n1', { column: 'force' })).to.throw('is not a number');
    expect(() => extract('t,force\n0,1', { column: 'forse' })).to.throw('did you mean force');
  });
});
