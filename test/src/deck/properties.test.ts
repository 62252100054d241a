import { expect } from 'chai';
import fc from 'fast-check';
import { buildModel } from '../../../src/deck/build-model.js';
import { block, deckOf, meshBlocks } from '../../../src/deck/compose.js';
import { parseDeck, readDeck } from '../../../src/deck/read.js';
import { checkPath, valuesAt, withValues } from '../../../src/deck/set-values.js';
import { summariseDeck } from '../../../src/deck/summary.js';
import { writeDeck } from '../../../src/deck/write.js';
import { InputError } from '../../../src/errors.js';
import { projectPath } from '../../support/cli.js';
import { after, before, changed, condition, criterion, deckWith, modelOf, secondStage } from './small-deck.js';

const seed = Number(process.env.SEED ?? 1);
const runs = Number(process.env.RUNS ?? 1000);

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
  const junk = fc.constantFrom(
    ...'<>/"\'&=,\0',
    '',
    '',
    '0',
    '-1',
    '1e308',
    '2.5',
    'x',
    '<!--',
    '<!',
    '<?',
    '<![CDATA[',
    '&#0;',
    'constructor',
    '__proto__',
    'ROWS',
  );
  const place = fc.noBias(fc.nat(100_000));
  const hit = fc.tuple(place, place, fc.constantFrom('junk', 'copy', 'drop'), junk);

  /** Damages the pieces of the text that match `piece`. */
  function damaged(piece, hits) {
    const parts = rich.split(piece);
    const index = (at) => 1 + 2 * (at % (parts.length >> 1));
    for (const [at, from, how, text] of hits)
      parts[index(at)] = how === 'junk' ? text : how === 'copy' ? parts[index(from)] : '';
    return parts.join('');
  }

  function expectResultOrLocatedError(text) {
    try {
      expect(JSON.stringify(summariseDeck(parseDeck(text, 'd.xml')).sheet)).not.to.contain('null');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.problems).not.to.be.empty;
      for (const { line } of error.problems) expect(line, error.message).to.be.within(1, text.split('\n').length);
      expect(error.message).not.to.match(/undefined|NaN|\[object/);
    }
  }

  const pieces = {
    characters: /([^])/,
    words: /([\w.-]+)/,
    values: /((?<==")[^"]*|(?<= )[\d.-]+(?= ))/,
    attributes: /( \w+="[^"]*")/,
    lines: /(.+)/,
  };
  for (const [name, piece] of Object.entries(pieces)) {
    it(`to a deck's ${name} gives a result or a located error`, () => {
      const hits = fc.array(hit, { minLength: 1, maxLength: 3 });
      fc.assert(
        fc.property(hits, (some) => expectResultOrLocatedError(damaged(piece, some))),
        { seed, numRuns: runs / 2 },
      );
    });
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
