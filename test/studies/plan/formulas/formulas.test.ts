import { expect } from 'chai';
import fc from 'fast-check';
import { FormulaError } from '../../../../studies/plan/formulas/expression.js';
import { evaluateAt, evaluateFormula } from '../../../../studies/plan/formulas/interpreter.js';
import { marginOf } from '../../../../studies/plan/formulas/margin.js';
import { parseFormula } from '../../../../studies/plan/formulas/parser.js';

const valueOf = (text, point = {}) => evaluateAt(parseFormula(text), new Map(Object.entries(point)));

describe('formulas', () => {
  for (const [text, expected] of [
    ['1 + 2 * 3 - 4 / 8', 6.5],
    ['10 - 4 - 3', 3],
    ['24 / 4 / 2', 3],
    ['-x^2', -9],
    ['2^-1', 0.5],
    ['2^3^2', 512],
    ['2^-1*4', 2],
    ['2 * -x + 1', -5],
    ['(-x)^3', -27],
    ['1.5e2 + .5 + 2.', 152.5],
    ['log(exp(2)) + cos(pi)', 1],
    ['min(5, x, 4) + max(1, 2)', 5],
    ['x > 2 and x < 3 or x == 3', 1],
    ['x == 3 or x > 5 and x < 0', 1],
    ['not x > 5 and x != 3', 0],
    ['x < 0 ? 1 : x < 5 ? 2 : 3', 2],
    ['x > 0 ? 7 : sqrt(-x)', 7],
    ['x < 0 and log(-x) > 1', 0],
  ]) {
    it(`gives ${expected} for ${text}`, () => expect(valueOf(text, { x: 3 })).to.be.closeTo(expected, 1e-14));
  }

  it('never hides a NaN behind a comparison', () => {
    for (const text of ['x > 1', 'x != 1', 'not x', 'x > 0 ? 1 : 2', 'min(x, 1)', '1 and x', '0 or x']) {
      expect(valueOf(text, { x: NaN }), text).to.be.NaN;
    }
  });

  it('works on each row of a column and leaves its inputs alone', () => {
    const x = Float64Array.of(-1, 0, 4);
    const column = evaluateFormula(parseFormula('x > 0 ? sqrt(x) : x - 1'), { count: 3, values: new Map([['x', x]]) });
    expect([...column, ...x]).to.eql([-2, -1, 2, -1, 0, 4]);
  });

  for (const [text, at, advice] of [
    ['x ** 2', 2, 'write ^'],
    ['a && b', 2, 'write and'],
    ['a = 1', 2, '=='],
    ['2 x', 2, 'operator'],
    ['1,500', 0, 'write 1.500 or 1500'],
    ['a, 5', 1, 'point'],
    ['(1 + 2', 6, '")"'],
    ['1 +', 3, 'missing'],
    ['0 < x < 1', 6, 'and'],
    ["f('a)", 2, 'never closed'],
    ['process.exit(1)', 7, 'no "."'],
  ]) {
    it(`points at the mistake in ${text}`, () => {
      expect(() => parseFormula(text))
        .to.throw(FormulaError, advice)
        .with.property('at', at);
    });
  }

  it('takes long sums, and refuses depths that would overflow the stack', () => {
    expect(valueOf(Array(900).fill('1').join('+'))).to.equal(900);
    for (const deep of ['('.repeat(1e5), '-'.repeat(1e5), '1+'.repeat(1e5), '2^'.repeat(1e5), 'abs('.repeat(1e5)]) {
      expect(() => parseFormula(`${deep}1`)).to.throw(FormulaError, 'deep');
    }
  });

  it('answers any text with a tree or a located error', () => {
    const pieces = fc.constantFrom(...'x 1 ( ) , + - ^ < ? : not and min "'.split(' '), ' ');
    const parsesOrExplains = (parts) => {
      try {
        return 'kind' in parseFormula(parts.join(''));
      } catch (error) {
        return error instanceof FormulaError && error.at <= parts.join('').length;
      }
    };
    fc.assert(fc.property(fc.array(pieces), parsesOrExplains), { seed: 1, numRuns: 1000 });
  });
});

describe('the margin of a criterion', () => {
  it('is negative exactly where the criterion holds', () => {
    const criterion = parseFormula('(x > 1 and not y >= 2) or x + y <= -3');
    const margin = marginOf(criterion, new Map());
    const offGrid = fc.integer({ min: -50, max: 50 }).map((tenths) => tenths / 10 + 0.013);
    const agrees = (x, y) => {
      const point = new Map(Object.entries({ x, y }));
      return evaluateAt(margin, point) < 0 === (evaluateAt(criterion, point) === 1);
    };
    fc.assert(fc.property(offGrid, offGrid, agrees), { seed: 1, numRuns: 500 });
  });

  it('is the distance to the limit, also through a named criterion', () => {
    const margin = marginOf(parseFormula('split'), new Map([['split', parseFormula('x >= 5')]]));
    expect(evaluateAt(margin, new Map([['x', 3.5]]))).to.equal(1.5);
  });

  it('does not exist for a value or an equality', () => {
    expect(() => marginOf(parseFormula('x - 1'), new Map())).to.throw('not a comparison');
    expect(() => marginOf(parseFormula('x == 1'), new Map())).to.throw('use <');
  });
});
