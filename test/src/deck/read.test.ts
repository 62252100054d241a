import { expect } from 'chai';
import { buildModel } from '../../../src/deck/build-model.js';
import { parseDeck } from '../../../src/deck/read.js';
import { after, before, changed, deckWith, errorsOf, itRefuses, modelOf, modelWith, SMALL } from './small-deck.js';

describe('reading a deck', () => {
  const clean = modelOf(SMALL);
  const variants = {
    'a mark, CRLF and tabs': `\uFEFF${SMALL.replaceAll('\n', '\r\n').replace(/> (?=[\d-])|(?<=\d) (?=\d)/g, (s) => s.replace(' ', '\t'))}`,
    'small letters in opening tags only': SMALL.replace(/<\w+| \w+=/g, (name) => name.toLowerCase()),
    'references and choices in capitals': SMALL.replace(/(MASTER|SLAVE|_ID|TYPE|MODEL)="[^"]*"/g, (s) =>
      s.toUpperCase(),
    ),
    'padded values in single quotes': SMALL.replace(/="([^"]*)"/g, " = ' $1 '"),
    'comments and declarations between all tags': SMALL.replace(/(?<!--|\?)>/g, "><!-- <A> --><! it's a note >"),
    'a comment between numbers': changed(['10.5 10.5 0', '10.5 <!-- y --> <!-- z -->10.5<!-- --> 0']),
    'a comment between attributes': changed(['YOUNG="206000"', 'YOUNG="206000" <!-- MPa -->']),
    'a DOCTYPE': changed(before('<PROJECT', '<!DOCTYPE p [<!-- " --><!ENTITY a "x>y"><!ELEMENT p ANY>]>')),
    'one line': SMALL.replaceAll('\n', ''),
    'Fortran numbers': changed(
      ['206000', '2.06D+05'],
      ['"0.007"', '"7.e-3"'],
      ['0.81', '+.81'],
      ['10.5 0 0', '1.05d1 0. 0'],
    ),
    'decimal commas throughout': SMALL.replace(/(?<!version="1)(?<=\d)\.(?=\d)/g, ','),
    'one decimal comma': changed(['0.81', '0,81']),
    CDATA: changed([' 0.81 ', '<![CDATA[0.81]]>']),
    'a schema': changed(['<PROJECT', '<PROJECT xmlns:xsi="urn:x" xsi:type="deck"']),
  };
  for (const [name, text] of Object.entries(variants)) {
    it(`gives the same model with ${name}`, () => expect(modelOf(text)).to.eql(clean));
  }

  it('keeps text as it was meant', () => {
    const title = [/TITLE="[^"]*"/, `TITLE='R&D &amp;lt; "tłok" &#347;&#x107; 1 < 2 > 0'`];
    expect(modelWith(title).title).to.equal('R&D &lt; "tłok" ść 1 < 2 > 0');
  });

  it('reads entities in capitals, and numbered control characters', () => {
    expect(modelWith([/TITLE="[^"]*"/, 'TITLE="a&AMP;b&#1;c&#X41;"']).title).to.equal('a&b\x01cA');
  });

  it('never expands an entity', () => {
    const entities = before('<PROJECT', '<!DOCTYPE p [<!ENTITY a SYSTEM "other.txt"><!ENTITY b "&a;&a;">]>');
    expect(modelWith(entities, [/TITLE="[^"]*"/, 'TITLE="&a;&b;"']).title).to.equal('&a;&b;');
    expect(errorsOf(() => modelWith(entities, ['0.81', '&b;']))[0]).to.match(/:38: .*entities are not expanded/);
  });

  itRefuses({
    'a misspelt block': [
      [['<FRICTION', '<FRICION']],
      /^d.xml:56: CONTACT_PAIR has no block FRICION; did you mean FRICTION\?$/,
    ],
    'a misspelt required block': [[[/THICKNESS>/g, 'THIKNESS>']], /:38: .*did you mean THICKNESS/],
    'a misspelt row': [[[/<NODE ID="2">(.*)<\/NODE>/, '<NDOE ID="2">$1</NDOE>']], /:16: .*did you mean NODE\?/],
    'a misspelt set': [
      [[/NODES_SET/g, (name, at) => (at < SMALL.indexOf('"punch"') - 20 ? 'NODE_SET' : name)]],
      /:14: .*NODES_SET\?/,
    ],
    'a misspelt attribute, on its own line': [[[' POISS', '\nPOISSON']], /:42: .*did you mean POISS\?/],
    'a misspelt choice': [[['power-2', 'power2']], /:42: .*did you mean "power-2"/],
    'a block in the wrong place': [[after('<OUTPUT/>', '<DTIME>1</DTIME>')], /:11: .*belongs in TIME_INTEGRATION/],
    'a block written as an attribute': [[['<OUTPUT/>', '<OUTPUT FREQ="3"/>']], /:11: .*write it as a block/],
    'a misspelt closing tag': [[['</THICKNESS>', '</THICKNES>']], /:38: .*write <\/THICKNESS>/],
    'a block left open': [[['POISS="0.3"/>', 'POISS="0.3">']], /:41: ELASTIC is still open/],
    'a tag left open': [[['POISS="0.3"/>', 'POISS="0.3"']], /:41: the tag <ELASTIC is not finished/],
    'a missing quote': [[['"206000"', '"206000']], /:41: .*NAME="value"/],
    'a repeated attribute': [[['POISS="0.3"', 'POISS="0.3" poiss="0.2"']], /:41: ELASTIC has POISS twice/],
    'a repeated block': [[after('<OUTPUT/>', '\n<OUTPUT/>')], /:12: .*already has .*OUTPUT.* on line 11/],
    'a missing block': [[['<OUTPUT/>', '']], /:5: CONTROL lacks OUTPUT/],
    'a missing attribute': [[[' EPS0="0.007"', '']], /:42: YIELD_FUNCTION lacks EPS0/],
    'an empty value': [[[' 0.81 ', '']], /:38: THICKNESS is empty/],
    'a unit': [[['0.81', '0.81 mm']], /:38: .*"0.81 mm" is not a number/],
    'a comma that may group thousands': [[['206000', '206,000']], /:41: .*write 206.000 or 206000/],
    'a short row': [[['10.5 0 0', '10.5 0']], /:16: NODE .*must be 3 numbers/],
    'a quadrilateral': [[['1 3 4', '1 2 3 4']], /:29: ELEMENT .*must be 3 numbers/],
    'a fractional node number': [[['1 3 4', '1 3.5 4']], /:29: ELEMENT is 1 3.5 4, but each must be a whole number/],
    'stray text': [[after('<OUTPUT/>', ' . . . ')], /:11: CONTROL holds no value/],
    'a file cut short': [[[/<\/MATERIALS>[^]*/, '']], /:45: the file ends inside MATERIALS of line 35/],
    'an endless comment': [[before('<CONDITIONS>', '<!-- ')], /:46: .*close it with -->/],
    'another kind of file': [[[/[^]+/, '<html/>']], /:1: a deck is one <PROJECT> block/],
    'an empty file': [[[/[^]+/, '']], /:1: .*has no blocks/],
    'deep nesting': [[before('<OUTPUT/>', '<A>'.repeat(100_000))], /:11: .*nested more than 32 deep/],
    'an endless title': [[['Two', 'ś'.repeat(10_000_000)]], /:3: TITLE is longer than/],
    'endless text': [[['0.81', '1'.repeat(200_000)]], /:38: .*100000 characters/],
    'endless attributes': [
      [['<OUTPUT', `<OUTPUT${Array.from({ length: 200 }, (_, i) => ` A${i}=""`).join('')}`]],
      /more than 100 attributes/,
    ],
  });

  it('reports errors of spelling, range, mesh and reference at once', () => {
    const changes = [
      ['1 3 4', '1 3 9'],
      ['0.81', '-1'],
      ['CURVE_ID="stroke"', 'CURVE_ID="strok"'],
      ['COEFF', 'COEF'],
    ];
    const errors = errorsOf(() => parseDeck(changed(...changes), 'd.xml'));
    expect(errors.map((error) => error.split(':')[1])).to.eql(['29', '38', '51', '56']);
  });

  it('caps a flood of like errors', () => {
    const rows = Array.from({ length: 500 }, (_, i) => `<NODE ID="${100 + i}"> 1 2 </NODE>\n`).join('');
    const errors = errorsOf(() => modelWith(before('</NODES_SET>', rows), ['0.81', '0']));
    expect(errors).to.have.length(11);
    expect(errors[9]).to.contain('490 more');
    expect(errors[10]).to.match(/:538: THICKNESS/);
  });
});

describe('conditions on nodes, which go round the XML parser', () => {
  const withCondition = (text) => changed(['<NODE NODE_ID="3" DOF="3"/>', `<NODE NODE_ID="1" DOF="1"/>\n${text}`]);

  it('read as those do that go through it', () => {
    const quick = modelOf(withCondition('<node dof = \' 3 \'\tNode_Id="3"></NODE>'));
    expect(quick).to.eql(modelOf(withCondition('<NODE\nDOF="&#51;" NODE_ID="3"><!-- --></NODE>')));
    expect([...quick.stages[0].fixedDofs]).to.eql([1, 0, 4, 0]);
  });

  it('keep their errors and their lines', () => {
    expect(() => modelOf(withCondition('<NODE NODE_ID="3" DOF="3" dof="2"/>'))).to.throw(':49: NODE has DOF twice');
    expect(() => modelOf(withCondition('<NODE NODE_ID="3" DOFF="3"/>'))).to.throw(/:49: .*did you mean DOF/);
  });
});

describe('a deck in SI units with its nodes in millimetres', () => {
  it('gets a warning', () => {
    const deck = deckWith(
      ['0.00785', '7850'],
      ['206000', '2.06e11'],
      ['565.125', '5.65e8'],
      ['<NODES>', '<NODES GSCALE="10">'],
    );
    expect(buildModel(deck).warnings.join()).to.match(/:40: the units cannot agree: .* metres/);
  });
});
