import { expect } from 'chai';
import { buildModel } from '../../../src/deck/build-model.js';
import { parseDeck } from '../../../src/deck/read.js';
import { perturbedDeck, sensitivityOf } from '../../../src/deck/sensitivity.js';
import { withValues } from '../../../src/deck/set-values.js';
import { before, deckWith, errorsOf, itRefuses, modelWith, valuesAt } from './small-deck.js';
import { writeDeck } from '../../../src/deck/write.js';

const parameter = (content, { id = 'p', size = 0.5, method = '' } = {}) =>
  `<SENSITIVITY ${method}><PARAMETER ID="${id}" PERTURBATION="${size}">${content}</PARAMETER></SENSITIVITY>`;
const inBlock = (name, content, options) => before(`</${name}>`, parameter(content, options));
const NODE = '<NODE ID="2">11 0 0</NODE>';
const THICKNESS = '<THICKNESS>0.82</THICKNESS>';
const thicker = (options) => inBlock('GEOMETRICAL_PROPERTY', THICKNESS, options);
const dataOf = (deck) => valuesAt(deck, '//THICKNESS').concat(...valuesAt(deck, '//NODE[@ID=2]'));

describe('the parameters of a deck', () => {
  const inStage = deckWith(
    inBlock(
      'STAGE',
      `<NODES><NODES_SET ID="Blank">${NODE}</NODES_SET></NODES>` +
        `<MATERIALS><MATERIAL ID="steel"><GEOMETRICAL_PROPERTY>${THICKNESS}</GEOMETRICAL_PROPERTY></MATERIAL></MATERIALS>`,
    ),
  );
  const beside = deckWith(before('<NODE ID="3">', parameter(NODE)), thicker({ id: 'P' }));

  it('mean the same in both placements, and after writing', () => {
    for (const deck of [inStage, beside, parseDeck(writeDeck(beside), 'copy')]) {
      expect(sensitivityOf(deck).parameters.map(({ id, perturbation }) => [id, perturbation])).to.eql([['p', 0.5]]);
      expect(buildModel(deck).model).to.eql(modelWith());
      expect(buildModel(perturbedDeck(deck, 'p')).model).to.eql(modelWith(['0.81', '0.82'], ['10.5 0 0', '11 0 0']));
    }
  });

  it('move their data by any multiple, and again from there', () => {
    for (const deck of [perturbedDeck(beside, 'p', -3), perturbedDeck(perturbedDeck(beside, 'p', 1), 'p', -4)]) {
      [0.78, 9, 0, 0].forEach((expected, i) => expect(dataOf(deck)[i]).to.be.closeTo(expected, 1e-14));
    }
  });

  it('keep their distance from a datum that a path sets', () => {
    const deck = withValues(inStage, [{ path: '//THICKNESS', value: 2 }]);
    expect(dataOf(perturbedDeck(deck, 'p'))[0]).to.be.closeTo(2.01, 1e-14);
  });

  it('are set only by a path that names them', () => {
    const deck = withValues(inStage, [{ path: '//SENSITIVITY//THICKNESS', value: 0.9 }]);
    expect(valuesAt(deck, '//THICKNESS')).to.eql([0.81]);
    expect(valuesAt(deck, "//PARAMETER[@ID='p']//THICKNESS")).to.eql([0.9]);
  });

  it('reach loads, points and defaults', () => {
    const changes = [
      inBlock('VELOCITY_CONDITION', '<SET ELEMENTS_SET_ID="punch" DOF="3">-2</SET>'),
      inBlock('CURVE', '<POINT>2 3</POINT>'),
      inBlock('NODES', '<NODES_SET ID="punch" INITIAL_SHIFT="0 0 1"/>'),
      inBlock('CURVE', '<POINT>0 0</POINT><POINT>2.5 1.5</POINT>', { id: 'q' }),
    ];
    const paths = ['//SET', '//POINT[2]', '//NODES_SET[2]/@INITIAL_SHIFT'];
    const moved = (id) => paths.flatMap((path) => valuesAt(perturbedDeck(deckWith(...changes), id), path));
    expect(moved('p')).to.eql([-2, [2, 3], [0, 0, 1]]);
    expect(moved('q')).to.eql([-1, [2.5, 1.5], [0, 0, 0]]);
  });

  it('may be more than nine, and share one METHOD', () => {
    const many = Array.from({ length: 12 }, (_, i) => thicker({ id: `p${i}`, method: i === 5 ? 'METHOD="FDM"' : '' }));
    const { method, parameters } = sensitivityOf(deckWith(...many));
    expect([method, parameters.length]).to.eql(['fdm', 12]);
  });

  it('do not stop a run whose datum lies on a bound', () => {
    const deck = withValues(deckWith(inBlock('CONTACT_PAIR', '<FRICTION COEFF="0.14"/>', { size: -0.01 })), [
      { path: '//@COEFF', value: 0 },
    ]);
    expect(buildModel(deck).warnings).to.have.length(1);
    expect(errorsOf(() => buildModel(perturbedDeck(deck, 'p')))[0]).to.contain('must be at least 0');
  });

  it('warn when they change nothing', () => {
    expect(buildModel(deckWith(inBlock('STAGE', ''))).warnings[0]).to.contain('changes no value');
  });

  it('suggest a name', () => {
    expect(errorsOf(() => perturbedDeck(deckWith(thicker({ id: 'gauge' })), 'guage'))[0]).to.contain(
      'did you mean gauge?',
    );
  });

  itRefuses({
    'two sizes of one perturbation': [
      [thicker(), inBlock('NODES_SET', NODE, { size: 1 })],
      /:39: the PERTURBATION of "p" is 0.5 here, but 1 on line 19/,
    ],
    'two methods': [
      [thicker({ method: 'METHOD="semi"' }), inBlock('NODES_SET', NODE, { method: 'METHOD="fdm"' })],
      /:39: METHOD/,
    ],
    'a perturbation of 0': [[thicker({ size: 0 })], /PERTURBATION is 0/],
    'two values of one datum': [
      [thicker(), inBlock('GEOMETRICAL_PROPERTY', '<THICKNESS>1</THICKNESS>')],
      /another value/,
    ],
    'an unknown node': [[inBlock('NODES_SET', '<NODE ID="12">0 0 0</NODE>')], /NODES_SET "blank" has no NODE 12/],
    'an unknown name': [[inBlock('MATERIALS', '<MATERIAL ID="stel"/>')], /did you mean steel/],
    'an ambiguous block': [[inBlock('NODES', '<NODES_SET INITIAL_SHIFT="0 0 1"/>')], /fits 2 blocks/],
    'another TYPE': [
      [inBlock('MATERIAL_PROPERTY', '<YIELD_FUNCTION TYPE="linear" YLD="1"/>')],
      /has no YIELD_FUNCTION TYPE="linear"/,
    ],
    'an unused attribute': [[inBlock('MATERIAL_PROPERTY', '<YIELD_FUNCTION YLD="1"/>')], /does not use YLD/],
    'a datum that is left out': [[inBlock('MATERIALS', '<MATERIAL MIN_STRAIN_RATE="1"/>')], /gives no MIN_STRAIN_RATE/],
    'a whole number': [[inBlock('ELEMENTS_SET', '<ELEMENT ID="1">2 3 1</ELEMENT>')], /only real numbers/],
    'a misspelt datum': [[inBlock('CONTACT_PAIR', '<FRICTION COEF="1"/>')], /did you mean COEFF/],
  });
});
