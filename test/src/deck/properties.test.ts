import { expect } from 'chai';
import fc from 'fast-check';
import { buildModel } from '../../../src/deck/build-model.js';
import { block, deckOf, meshBlocks } from '../../../src/deck/tree/compose.js';
import { parseDeck, readDeck } from '../../../src/deck/read.js';
import { checkPath, withValues } from '../../../src/deck/set-values.js';
import {
  after,
  before,
  changed,
  condition,
  criterion,
  deckWith,
  modelOf,
  secondStage,
  valuesAt,
} from './small-deck.js';
import { summariseDeck } from '../../../src/deck/summary.js';
import { writeDeck } from '../../../src/deck/write.js';
import { projectPath } from '../../support/cli.js';
import { PIECES, runs, seed, survivesDamage } from '../../support/damage.js';

describe('writing a deck', () => {
  it('keeps a reference deck', () => {
    const deck = readDeck(projectPath('test/decks/cup-aluminium-sensitivity.xml'));
    expect(modelOf(writeDeck(deck))).to.eql(buildModel(deck).model);
  });

  it('keeps every bit of any number, and any text', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    const triple = fc.tuple(number, number, number);
    const title = fc.string({
      unit: fc.oneof(fc.constantFrom(...'&<>"\'\n\t;#', '&amp;', '-->'), fc.string({ unit: 'grapheme', maxLength: 1 })),
    });
    const paths = ['//STRTM', '//NODE[@ID=2]', '//NODES_SET[1]/@INITIAL_SHIFT', '/PROJECT/@TITLE'];
    const deck = deckWith();
    const roundTrip = (values) => {
      const text = writeDeck(
        withValues(
          deck,
          paths.map((path, i) => ({ path, value: values[i] })),
        ),
      );
      const copy = parseDeck(text, 'copy');
      expect(paths.flatMap((path) => valuesAt(copy, path))).to.eql([...values.slice(0, 3), values[3].trim()]);
      expect(writeDeck(copy)).to.equal(text);
    };
    fc.assert(fc.property(fc.tuple(number, triple, triple, title), roundTrip), { seed, numRuns: runs / 5 });
  });

  it('takes a deck that code has built', () => {
    const original = deckWith();
    const { sheet, tools } = buildModel(original).model;
    const meshes = meshBlocks([
      { name: 'blank', type: 'shell', material: 'steel', mesh: sheet },
      { name: 'punch', type: 'rigid', mesh: tools[0] },
    ]);
    const others = original.root.children[0].children.filter(({ name }) => name !== 'NODES' && name !== 'ELEMENTS');
    const deck = deckOf(block('PROJECT', { TITLE: undefined }, [block('STAGE', { ID: 's' }, [...meshes, ...others])]));
    const { model } = buildModel(deck);
    expect([model.sheet, model.tools[0].coordinates, [...model.tools[0].nodeIds]]).to.eql([
      sheet,
      tools[0].coordinates,
      [5, 6, 7],
    ]);
    expect(modelOf(writeDeck(deck))).to.eql(model);
  });
});

describe('damage', () => {
  const sensitivity = (content) =>
    `<SENSITIVITY><PARAMETER ID="p" PERTURBATION="1">${content}</PARAMETER></SENSITIVITY>`;
  const rich = changed(
    criterion('TYPE="Hill48" RM="2"'),
    after('<OUTPUT/>', '\n<TRACK><NODE>1</NODE><ELEMENT>2</ELEMENT></TRACK>'),
    condition('PRESSURE', '\n<SET ELEMENTS_SET_ID="blank" CURVE_ID="stroke">1</SET>\n'),
    before('</NODES_SET>', `${sensitivity('\n<NODE ID="2">11 0 0</NODE>\n')}\n`),
    before('</CURVE_DEFINITIONS>', `${sensitivity('\n<CURVE ID="stroke">\n<POINT>2 3</POINT>\n</CURVE>\n')}\n`),
    secondStage(0, 1),
  );
  const junk = [...'<>/"\'&=', '<!--', '<!', '<?', '<![CDATA[', '&#0;', 'ROWS', 'LEAVES', ' FILE="x"'];
  const pieces = { ...PIECES, values: /((?<==")[^"]*|(?<= )[\d.-]+(?= ))/, attributes: /( \w+="[^"]*")/ };
  const read = (text) => expect(JSON.stringify(summariseDeck(parseDeck(text, 'd.xml')).sheet)).not.to.contain('null');
  for (const [name, piece] of Object.entries(pieces)) {
    it(`to a deck's ${name} gives a result or a located error`, () =>
      survivesDamage(rich, read, { pieces: [piece], junk, share: 0.5 }));
  }

  it('to a path gives a match or a sentence', () => {
    const deck = parseDeck(rich, 'd.xml');
    const word = fc.constantFrom(
      '/',
      '//',
      '//NODE',
      '/*',
      '//SENSITIVITY',
      '/PARAMETER',
      '//POINT',
      '/@ID',
      '//@TYPE',
      '[1]',
      '[0]',
      '[@ID=2]',
      "[@ID='",
      ']',
      '@',
      '/@RM',
    );
    const check = (words) =>
      expect(checkPath(deck, words.join(''), 1) ?? 'the path')
        .to.match(/^the path/)
        .and.not.match(/undefined/);
    fc.assert(
      fc.property(fc.array(word, { maxLength: 4 }), (words) => void check(words)),
      { seed, numRuns: runs },
    );
  });
});
