import { expect } from 'chai';
import { buildModel } from '../../../src/deck/build-model.js';
import { checkPath, withValues } from '../../../src/deck/set-values.js';
import { deckWith, errorsOf, valuesAt } from './small-deck.js';
import { writeDeck } from '../../../src/deck/write.js';

describe('paths into a deck', () => {
  const deck = deckWith();
  const modelAfter = (path, value) => buildModel(withValues(deck, [{ path, value }])).model;

  const matches = {
    "//material[@id='STEEL']//thickness": [0.81],
    '/PROJECT/STAGE[1]/CONTROL/TIME/ENDTM/text()': [2],
    'FRICTION/@COEFF': [0.15],
    '//@COEFF': [0.15],
    '//TIME/*': [0, 2],
    '//POINT[2]': [[2, 1.5]],
    '//NODES_SET/NODE[1]/@ID': [1, 11],
    '//NODE[@ID=12]': [[-1, 5, 0.405]],
    '//ELEMENT[@ID="2"]': [[1, 3, 4]],
    "//SET[@ELEMENTS_SET_ID='punch'][@DOF='3.0']": [-1],
    "//CONTACT_PAIR[@MODEL='slip']/@ID": ['top'],
    '//*//THICKNESS': [0.81],
    '//NODES/@GSCALE': [1],
  };
  for (const [path, values] of Object.entries(matches))
    it(`find ${path}`, () => expect(valuesAt(deck, path)).to.eql(values));

  it('set every match, and may add an optional attribute', () => {
    const { sheet, tools } = modelAfter('//NODES_SET/@INITIAL_SHIFT', [0, 0, 1]);
    expect([sheet.coordinates[2], tools[0].coordinates[2]]).to.eql([1, 1.405]);
  });

  it('set rows, points and text', () => {
    expect(modelAfter("//NODE[@ID='2']", [12, 0, 0]).sheet.coordinates[3]).to.equal(12);
    expect([...modelAfter('//ELEMENT[@ID=2]', '3 4 1').sheet.triangles.slice(3)]).to.eql([2, 3, 0]);
    expect(modelAfter('//POINT[2]', [2, 9]).stages[0].toolDrives[0][2].load.curve.points[1]).to.eql([2, 9]);
    expect(modelAfter('/PROJECT/@PTYPE', 'FLOW').solver).to.equal('flow');
  });

  it('leave the original alone, and share what is unchanged', () => {
    const text = writeDeck(deck);
    const copy = withValues(deck, [
      { path: '//NODE[@ID=2]', value: [1, 2, 3] },
      { path: '//@COEFF', value: 1 },
    ]);
    const [before, after] = [deck, copy].map(({ root }) => root.children[0].children);
    expect(writeDeck(deck)).to.equal(text);
    expect(after.map((block, i) => block === before[i])).to.eql([true, false, true, true, true, false, true]);
  });

  it('leave impossible values to the model, which names them and their place', () => {
    expect(errorsOf(() => modelAfter('//THICKNESS', -0.2))).to.eql([
      'd.xml:38: THICKNESS is -0.2, but must be greater than 0',
    ]);
    expect(errorsOf(() => modelAfter('//@COEFF', NaN))[0]).to.match(/:56: FRICTION COEFF is NaN/);
    expect(errorsOf(() => modelAfter('//NODE[@ID=2]', [Infinity, 0, 0]))[0]).to.match(/:16: NODE is Infinity 0 0/);
    expect(errorsOf(() => modelAfter('//NODE[@ID=2]', [5, 5, 0]))[0]).to.match(/:28: ELEMENT 1 has no area/);
  });

  const refusals = {
    '//THIKNESS': 'did you mean THICKNESS?',
    '//FRICTION/@COEF': 'did you mean COEFF?',
    "//MATERIAL[@ID='stel']//THICKNESS": 'did you mean "steel"?',
    "//MATERIAL[@NAME='steel']": 'has no attribute NAME',
    '//MATERIAL/THICKNESS': 'it stands in GEOMETRICAL_PROPERTY',
    '/THICKNESS': 'write //THICKNESS',
    '//FRICTION/COEFF': 'write @COEFF',
    '//GEOMETRICAL_PROPERTY/@THICKNESS': 'leave out the @',
    '//YIELD_FUNCTION/@HARD': 'it uses C, EPS0 and EXP',
    '//DTSCAL': 'add one to the deck',
    '//POINT[3]': 'from 1 to 2',
    '//FRICTION': 'go on with /@MODEL, /@COEFF',
    '//POINT[last()]': 'cannot be read from "[last()]"',
    '//NODE/@CONSTRUCTOR': 'has no attribute',
    '': 'cannot be read',
  };
  for (const [path, advice] of Object.entries(refusals)) {
    it(`explain "${path}"`, () => {
      expect(checkPath(deck, path, 1)).to.contain(advice);
      expect(errorsOf(() => withValues(deck, [{ path, value: 1 }]))[0]).to.contain(advice);
    });
  }

  it('check the shape of a value before any run', () => {
    expect(checkPath(deck, '//THICKNESS', 0)).to.equal(undefined);
    expect(checkPath(deck, '//THICKNESS', [0, 0])).to.contain('takes one number');
    expect(checkPath(deck, '//@INITIAL_SHIFT', 0)).to.contain('takes a list of 3 numbers');
    expect(checkPath(deck, '//CURVE/@TYPE', 0)).to.contain('takes text');
  });
});
