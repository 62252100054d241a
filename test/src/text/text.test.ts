import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { decodeText, readText, textOf } from '../../../src/text/decode.js';
import { explainNumber, explainNumbers, parseNumber, parseNumbers } from '../../../src/text/numbers.js';
import { ProblemList } from '../../../src/text/problem-list.js';
import { closest, suggest } from '../../../src/text/names.js';
import { scratchFolder } from '../../support/cli.js';

describe('decoding', () => {
  const text = 'tłoczenie śruby\nkąt';
  const wide = (marked) => Buffer.from(marked, 'utf16le');
  const encodings = {
    'UTF-8 with a mark and CRLF': Buffer.from(`\uFEFF${text.replace('\n', '\r\n')}`),
    'UTF-16LE': wide(`\uFEFF${text}`),
    'UTF-16BE': wide(`\uFEFF${text}`).swap16(),
    'Windows-1250': Buffer.from('t\xb3oczenie \x9cruby\nk\xb9t', 'latin1'),
    'Latin-2 with CR': Buffer.from('t\xb3oczenie \xb6ruby\rk\xb1t', 'latin1'),
  };
  for (const [name, bytes] of Object.entries(encodings))
    it(`reads ${name}`, () => expect(decodeText(bytes)).to.equal(text));

  it('reads UTF-16 without a mark', () => {
    expect(decodeText(wide('<a>ś'))).to.equal('<a>ś');
    expect(decodeText(wide('<a>ś').swap16())).to.equal('<a>ś');
  });

  it('follows a declared code page', () => {
    expect(decodeText(Buffer.from('<?xml encoding="ISO-8859-1"?>\xe8', 'latin1'))).to.match(/è$/);
  });

  it('refuses what is missing, a folder, binary or too large', () => {
    const folder = scratchFolder();
    const file = join(folder, 'data');
    expect(() => readText(file)).to.throw('no such file');
    expect(() => readText(folder)).to.throw('is a folder');
    writeFileSync(file, Buffer.from([80, 75, 3, 4, 0, 0]));
    expect(() => readText(file)).to.throw('not a text file');
    expect(() => readText(file, 5)).to.throw('the limit is');
  });
});

describe('numbers', () => {
  it('reads them as people write them', () => {
    const cases = { '1.e-6': 1e-6, '.5': 0.5, ' +3 ': 3, '7.1D+04': 71000, '0,810': 0.81, '-1,5e2': -150, '−2': -2 };
    for (const [text, value] of Object.entries(cases)) expect(parseNumber(text), text).to.equal(value);
  });

  it('refuses what only JavaScript would take', () => {
    for (const text of [
      '',
      ' ',
      '0x10',
      'Infinity',
      'NaN',
      '1e999',
      '1_000',
      '1 2',
      '1,2,3',
      '2mm',
      '1.2,3',
      '.',
      'e5',
    ]) {
      expect(parseNumber(text), text).to.equal(undefined);
    }
  });

  it('names a comma that may group thousands', () => {
    expect(parseNumber('7,850')).to.equal(undefined);
    expect(explainNumber('7,850')).to.contain('write 7.850 or 7850');
    expect(parseNumber('7,850', { decimalComma: true })).to.equal(7.85);
  });

  it('reads a list where its commas can mean only one thing', () => {
    expect(parseNumbers('1,5\t2,25 3', 3)).to.eql([1.5, 2.25, 3]);
    for (const text of ['1, 2, 3', '1,2,3', '1;2;3']) expect(parseNumbers(text, 3)).to.eql([1, 2, 3]);
    expect(parseNumbers('1,5 2', 3)).to.equal(undefined);
    expect(parseNumbers('1,5', 2)).to.equal(undefined);
    expect(parseNumbers('1 2 3 4', 3)).to.equal(undefined);
    expect(explainNumbers('1,5', 2)).to.contain('comma');
  });
});

describe('suggestions', () => {
  const known = ['FRICTION', 'PENALTY', 'MATERIAL_ID', 'POISS', 'A'];

  it('finds slips, swaps and names spelt in full', () => {
    const cases = { fricion: 'FRICTION', PENATLY: 'PENALTY', 'material-id': 'MATERIAL_ID', POISSONS_RATIO: 'POISS' };
    for (const [typed, meant] of Object.entries(cases)) expect(closest(typed, known)).to.equal(meant);
  });

  it('lists the choices when nothing is near', () => {
    expect(suggest('B', known)).to.equal('write FRICTION, PENALTY, MATERIAL_ID, POISS or A');
  });
});

describe('a problem list', () => {
  it('sorts by line, and caps only the like problems', () => {
    const problems = new ProblemList('f');
    problems.add('rare', 500, 'rare');
    for (let line = 1; line <= 100; line++) problems.add('common', line, 'common');
    const messages = problems.list().map(({ message }) => message);
    expect(messages).to.eql([...Array(9).fill('common'), 'common (and 90 more like it)', 'rare']);
  });
});

describe('a code page', () => {
  const read = (raw) => textOf('f', Buffer.from(`a: 1\r\ntitle: ${raw}`, 'latin1'));

  it('gets a warning where it is Cyrillic, East Asian, or mixed with UTF-8', () => {
    for (const raw of [
      '\xc2\xfb\xf2\xff\xe6\xea\xe0 DC04',
      '\xb3\xe5\xd1\xb9\xb1\xad',
      '\x83v\x83\x8c\x83X',
      '\xc5\xbc\xc3\xb3\xc5\x82t\xb9',
    ]) {
      expect(read(raw).warnings.map(({ line }) => line)).to.eql([2]);
    }
  });

  it('gets none where it is Polish or Czech', () => {
    expect(read('za\xbf\xf3\xb3\xe6 g\xea\x9cl\xb9 ja\x9f\xf1')).to.eql({
      text: 'a: 1\ntitle: zażółć gęślą jaźń',
      warnings: [],
    });
    expect(read('p\xf8\xedli\xb9 t\xec\xbek\xfd plech')).to.eql({
      text: 'a: 1\ntitle: příliš těžký plech',
      warnings: [],
    });
  });
});
